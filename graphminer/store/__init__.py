"""The store: the catalogue, loading, a graph's derived tables, and its published results."""
