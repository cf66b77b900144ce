"""Fixed delays and gamma(mean, sd), where they are the same on every day."""

import functools

import numpy as np
from scipy import integrate, stats

from support.oracle.values import shaped


def delayed(node, past, known):
    """Today's value. `past` holds what is delayed, day by day, and gains a day."""
    x, *values = (shaped(arg, node.dims, known) for arg in node.args)
    past.append(x)
    history, found = np.moveaxis(past, 0, -1), np.empty(x.shape)
    for cell in np.ndindex(x.shape):
        ended = [_ended(lag, *(float(v[cell]) for v in values)) for lag in range(len(past))]
        found[cell] = np.convolve(history[cell], np.diff(ended, prepend=0))[len(past) - 1]
    return found


@functools.cache
def _ended(lag, mean, sd=0):
    if not sd:
        return np.clip(lag + 1 - mean, 0, 1)
    return integrate.quad(stats.gamma((mean / sd) ** 2, scale=sd**2 / mean).cdf, lag, lag + 1)[0]
