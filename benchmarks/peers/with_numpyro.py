"""NumPyro's NUTS, with diffrax taking the same steps of RK4 as the Stan files do.

One compiled call holds the warm-up and the draws.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable

import diffrax
import jax
import jax.numpy as jnp
import numpy as np
import numpyro
from numpyro import distributions as dist
from numpyro.infer import MCMC, NUTS, init_to_value

from benchmarks.peers.posteriors import STARTS, Draws, Problem, as_in_reference, cases

# A whole loop becomes one piece of machine code, and a gradient about ten times as fast. XLA reads
# this before its first computation.
os.environ["XLA_FLAGS"] = (
    "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=1000000"
)
jax.config.update("jax_enable_x64", True)  # type: ignore[no-untyped-call]

_SETTINGS: dict[Problem, tuple[bool, int]] = {
    "school": (False, 300),
    "weekly_walk": (True, 500),
}
"""Whether the mass matrix is dense, and the warm-up: the best of both kinds and several lengths."""


def sample(problem: Problem, draws: int, seed: int = 1) -> Draws:
    """In one chain, so that the warm-up is paid for once."""
    model = {"school": _school, "weekly_walk": _weekly_walk}[problem]
    is_dense, warm_up = _SETTINGS[problem]

    def run(key: jax.Array) -> dict[str, jax.Array]:
        nuts = NUTS(model, dense_mass=is_dense, init_strategy=init_to_value(values=STARTS[problem]))
        chain = MCMC(nuts, num_warmup=warm_up, num_samples=draws, progress_bar=False)
        chain.run(key)
        return dict(chain.get_samples(group_by_chain=True))

    key = jax.random.key(seed)
    compiled = jax.jit(run).lower(key).compile()
    started = time.perf_counter()
    sampled = {name: np.asarray(values) for name, values in compiled(key).items()}
    seconds = time.perf_counter() - started
    setting = f"{'dense' if is_dense else 'diagonal'}, warm-up {warm_up:,}"
    return Draws(as_in_reference(sampled), seconds, setting)


def _school() -> None:
    beta = numpyro.sample("beta", dist.TruncatedNormal(2, 1, low=0))
    gamma = numpyro.sample("gamma", dist.TruncatedNormal(0.4, 0.5, low=0))

    def slopes(y: jax.Array, beta: jax.Array) -> jax.Array:
        caught = beta * y[0] * y[1] / 763
        return jnp.stack([-caught, caught - gamma * y[1]])

    states = _solve(slopes, jnp.array([762.0, 1.0]), jnp.full(28, beta), step=0.5)
    _observe("school", states[1::2, 1])


def _weekly_walk() -> None:
    tau = numpyro.sample("tau", dist.HalfNormal(0.2))
    seed = jnp.exp(numpyro.sample("log_seed", dist.Normal(np.log(100), 1)))
    log_beta = numpyro.sample("log_beta", dist.ImproperUniform(dist.constraints.real, (), (40,)))
    numpyro.factor("first", dist.Normal(np.log(0.35), 0.5).log_prob(log_beta[0]))
    numpyro.factor("steps", dist.Normal(0, tau).log_prob(jnp.diff(log_beta)).sum())

    def slopes(y: jax.Array, beta: jax.Array) -> jax.Array:
        caught, onset = beta * y[0] * y[2] / 5e6, y[1] / 3
        return jnp.stack([-caught, caught - onset, onset - y[2] / 4, onset])

    start = jnp.stack([5e6 - 2 * seed, seed, seed, 0])
    states = _solve(slopes, start, jnp.repeat(jnp.exp(log_beta), 7), step=1)
    _observe("weekly_walk", 0.3 * jnp.diff(states[:, 3], prepend=0))


def _observe(problem: Problem, means: jax.Array) -> None:
    dispersion = numpyro.sample("dispersion", dist.Exponential(5))
    numpyro.sample("cases", dist.NegativeBinomial2(means, 1 / dispersion), obs=cases(problem))


class _RK4(diffrax.AbstractERK):
    tableau = diffrax.ButcherTableau(
        c=np.array([0.5, 0.5, 1]),
        a_lower=(np.array([0.5]), np.array([0, 0.5]), np.array([0, 0, 1.0])),
        b_sol=np.array([1, 2, 2, 1]) / 6,
        b_error=np.zeros(4),
    )
    interpolation_cls = diffrax.ThirdOrderHermitePolynomialInterpolation.from_k


def _solve(
    slopes: Callable[[jax.Array, jax.Array], jax.Array],
    start: jax.Array,
    betas: jax.Array,
    step: float,
) -> jax.Array:
    """The state after each step. Stepping in a scan is faster than `diffeqsolve`."""
    term, solver = diffrax.ODETerm(lambda _, y, beta: slopes(y, beta)), _RK4(scan_kind="bounded")

    def advance(y: jax.Array, beta: jax.Array) -> tuple[jax.Array, jax.Array]:
        y, *_ = solver.step(term, 0, step, y, beta, solver.init(term, 0, step, y, beta), False)
        return y, y

    return jnp.asarray(jax.lax.scan(jax.checkpoint(advance), start, betas)[1])
