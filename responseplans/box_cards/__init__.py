"""Box cards: plans as the grid that departments print, a row per alarm and a column per type."""
