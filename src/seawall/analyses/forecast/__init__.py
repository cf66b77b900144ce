"""The key `forecast`: what the coming weeks may bring. Also the `backtest` of such forecasts.

The study `as_of` an origin is `refit` and run on as `projections`. A `damped_trend` joins those to
the latest `weeks` of data to give `forecasts`. `scores` judge them, beside the hubs' baseline.
A backtest judges their `peaks` too.
"""
