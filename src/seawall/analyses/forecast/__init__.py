"""The key `forecast`: what the coming weeks may bring. Also the `backtest` of such forecasts.

The study `as_of` an origin is `refit` and projected. The draws, by the `weeks` of the data, are the
`forecasts`. `scores` and `peaks` judge them, beside the hubs' baseline.
"""
