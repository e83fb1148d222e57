"""Paths become bytes, and bytes lines of text: archives, compression, parts and encodings."""
