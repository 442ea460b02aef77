"""Keeping results: `memory` while the program runs, `disk` between runs, and `results` for both together."""
