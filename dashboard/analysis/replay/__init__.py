"""Forecasting again as of past dates, for `past_forecasts` and `track_record`.

`origins` rebuilds a component as it stood and forecasts from it. `runner` answers a question for many past periods,
with the help of a `second_process` where that pays.
"""
