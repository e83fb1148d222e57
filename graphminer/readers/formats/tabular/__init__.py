"""Tables that are not delimited text. They follow the rules of an edge list."""
