"""The key `sensitivity`: which inputs matter, by `prcc`, `sobol` or `local` indices."""
