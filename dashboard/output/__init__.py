"""Results as sentences, tables, JSON and spreadsheet files."""
