"""Past calls run through the resolver again."""
