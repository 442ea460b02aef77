"""How accurate the forecasts, estimates and alerts are: the tables of docs/accuracy.md."""
