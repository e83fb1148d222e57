"""Tables of edges: split into rows and columns, then read by each column's role."""
