"""Estimating parameters from data, and how sure the estimates are.

A `plan` names the `parameter_space` and the `observations`. With `priors` and `likelihoods` they
make an `objective`, which a `search` minimises. Fisher's information there, or a `profile`, gives a
`fit` its intervals and its verdict. `samples` are other values that the estimates might have had.
Those of the `posterior` follow its `density`, by `proposals` around its `modes` or by `chains`.
"""
