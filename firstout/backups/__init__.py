"""Backups: one zip file with every table, the attachments and the secret key.

The tables are stored as rows rather than in a database's own format, together with the
migrations that shaped them. So a backup opens on SQLite or PostgreSQL, in any later release.
"""
