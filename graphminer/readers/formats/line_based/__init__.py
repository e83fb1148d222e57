"""Formats other than the edge list that are read line by line, as a stream."""
