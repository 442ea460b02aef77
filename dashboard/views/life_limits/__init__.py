"""The Life limits page."""
