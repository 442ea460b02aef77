"""The What-if page: one file for each question."""
