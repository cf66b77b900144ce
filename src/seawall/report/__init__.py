"""Results as people read them: sentences, charts, and one HTML page.

Each module in `sections`, and each analysis's `report`, turns results into plain `blocks`, which
`page` lays out. Charts are Vega-Lite specifications that `drawing` builds from tidy tables.
"""
