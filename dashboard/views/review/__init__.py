"""The Review page, in its parts."""
