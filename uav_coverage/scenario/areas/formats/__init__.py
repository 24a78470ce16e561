"""One reader for each format. Each returns what its file holds, in the file's own coordinates."""
