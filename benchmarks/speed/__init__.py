"""How long the work takes: the tables of docs/speed.md."""
