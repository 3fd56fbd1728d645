"""One writer of blocks for each format."""
