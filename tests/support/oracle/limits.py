"""Limits that shut abruptly, where the engine's close within an hour."""

import numpy as np

from seawall.model import graph
from support.oracle.values import aligned, filled, shaped, value_of


def admit(model, changes, known, *, at_once):
    """Add to `known` the share who get into each compartment that has a limit."""
    shares = graph.find([size for _, _, size in changes], "admitted")
    known |= {share: filled(1, share.dims) for share in shares}
    for name in reversed(model.limits):
        stock, limit = model.compartments[name].stock, model.limits[name].node
        seeking = [
            share
            for share in shares
            for own, changed in [share.detail]
            if own == name and (changed is None or set(changed) & set(limit.dims))
        ]
        total = graph.add_all(
            graph.sum_to(graph.spread(size, stock.dims), limit.dims) * sign
            for changed, sign, size in changes
            if changed is stock
        )
        none, everyone = (
            shaped(total, limit.dims, known | {x: filled(share, x.dims) for x in seeking})
            for share in (0, 1)
        )
        room = np.maximum(value_of(limit - graph.sum_to(stock, limit.dims), dict(known)), 0)
        places = room - none if at_once else np.where(room > 1e-9, np.inf, -none)
        places = np.maximum(places, 0)
        admitted = np.where(everyone - none > places, places / (everyone - none), 1)
        known |= {x: filled(aligned(admitted, limit.dims, x.dims), x.dims) for x in seeking}


def grant(flow, known, so_far, *, at_once):
    """The share of a rate or fraction that its ceiling allows."""
    by = flow.granted.dims
    room = np.maximum(shaped(flow.ceiling.node, by, dict(known)) - so_far, 0)
    if not at_once:
        return 1.0 * (room > 0)
    wanted = value_of(taken(flow), known | {flow.granted: filled(1, by)})
    return np.where(wanted > room, room / wanted, 1)


def taken(flow):
    return graph.add_all(graph.sum_to(amount, flow.granted.dims) for amount in flow.amounts)


def evicted(model, known):
    """The stocks, once those above a limit have gone on."""
    stocks = {c.stock: known[c.stock] for c in model.compartments.values()}
    for name in reversed(model.limits):
        compartment, limit = model.compartments[name], model.limits[name].node
        stock, otherwise = compartment.stock, compartment.otherwise
        kept = graph.where(limit, graph.apply("min", limit / graph.sum_to(stock, limit.dims), 1), 0)
        now, other = known | stocks, otherwise.compartment.stock
        stocks[other] = stocks[other] + shaped(
            otherwise.receiving(stock * (1 - kept)), other.dims, now
        )
        stocks[stock] = value_of(stock * kept, now)
    return stocks
