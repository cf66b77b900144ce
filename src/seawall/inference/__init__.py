"""Estimating parameters from data, and how sure the estimates are.

A `plan` names the `parameter_space` and the `observations`. With their `likelihoods` they make an
`objective`, which a `search` minimises. Fisher's information there gives a `fit` its intervals and
its verdict, and `samples` are other values that the estimates might have had.
"""
