"""Loading: from a file, a table or a generator to a graph's nodes and edges."""
