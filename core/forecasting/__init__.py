"""Failures ahead, the scores of past forecasts, and the statistics of alerts."""
