"""The key `uncertainty`: `summaries` of a study's numbers, and `bands` around its outputs."""
