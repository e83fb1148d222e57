"""Formats that declare nodes and edges in a nested document, such as GraphML."""
