"""Changes to the baseline, what is measured of them, and the searches that run them."""
