"""The key `thresholds`: the least, or the most, of something that keeps a condition."""
