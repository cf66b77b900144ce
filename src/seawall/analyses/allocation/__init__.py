"""The key `allocation`: who should be served first when not everyone can be at once.

`trials` runs policies and remembers them. The searches for `orders`, `shares` and the `pareto`
front draw on it, `solution` joins them, and `robustness` asks whether the answer holds elsewhere.
`answer` and `doubts` put that in words.
"""
