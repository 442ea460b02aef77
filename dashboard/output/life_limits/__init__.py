"""Sentences and tables of the Life limits page: which assets are worth keeping, and until when."""
