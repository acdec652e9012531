"""Proving plans before they are adopted. Like the resolver, this is pure."""
