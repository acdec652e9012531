"""A generated department of any size, for the query-count test and the county benchmark."""
