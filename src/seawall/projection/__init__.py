"""From a fit to the weeks after it: one set of draws for forecasts, scenarios and thresholds.

A model gains `levers` on its transmission and a correction on each matched count. The `projector`
gives those their values in each draw, from the `record` of how the series have moved. The series
under `set` go on from what was `known`. Only inputs change, so every analysis runs as it would.
"""
