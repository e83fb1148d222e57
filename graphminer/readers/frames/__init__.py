"""Data that is in memory: frames, mappings, rows and NetworkX's graphs. All become Arrow's."""
