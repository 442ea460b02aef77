"""What the reader asks about a file, what the user answers, and what it notes."""
