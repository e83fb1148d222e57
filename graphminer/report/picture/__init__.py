"""The picture of a graph that `gm draw` makes, and its four formats."""
