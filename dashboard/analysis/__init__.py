"""A fleet's results as numbers, and their cache."""
