"""What the run boards show: `content` for every reader, `screen` for the pages."""
