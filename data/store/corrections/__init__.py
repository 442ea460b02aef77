"""What users change by hand. Corrections are kept apart from imported values, and applied on reading."""
