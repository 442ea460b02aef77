"""The report's sections. Each has a template, and a module whose `context(review)` gives the template's values."""
