"""Measurements of accuracy, reading and speed. See README.md in this folder."""
