"""From what a caller says about where a call is to its zones."""
