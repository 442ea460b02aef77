"""The SQLite file of a fleet: its format, transactions, stored tables and original files."""
