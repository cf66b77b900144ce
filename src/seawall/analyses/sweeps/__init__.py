"""The key `sweeps`: a run for every combination of some values."""
