"""Repair, replacement, inspection and spares."""
