"""The tables of a fleet, with their units, names, messages and allowed values."""
