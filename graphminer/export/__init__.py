"""A graph and its results on their way out: to frames, files, a table or NetworkX."""
