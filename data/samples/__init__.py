"""Fleets and systems to try the product on."""
