"""Failures ahead, the scores of past forecasts, and the statistics of alerts.

- `renewal_forecast`: the period to forecast, and its failures under one known life law.
- `planning`: the forecast to plan with, which weighs several laws and follows the recent rate.
- `methods`: the list of forecasting methods, behind one protocol.
- `backtest`: those methods' past forecasts, scored.
- `alerts`: tests of whether a count is too high to be chance.
"""
