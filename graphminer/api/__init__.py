"""The library: sessions, graphs and results. `graphminer.__all__` names what is public."""
