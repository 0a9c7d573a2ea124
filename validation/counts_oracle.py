"""Intervals for counts by brute force, sharing no method with the library.

    python validation/counts_oracle.py > validation/counts_reference.csv

The whole distribution of the count is built as a convolution of signal and background, each
averaged with a fixed Gauss-Legendre rule. Every count is ranked, with no assumption on the shape
of the ranking. The profile likelihood is minimised numerically. Good to about 1e-8.
"""

from __future__ import annotations

import csv
import sys
from collections.abc import Callable
from functools import cache, partial
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats

Vector = NDArray[np.float64]
Result = tuple[float, float, bool]
NODES, WEIGHTS = np.polynomial.legendre.leggauss(12)


def root(f: Callable[[float], float], a: float, b: float) -> float:
    return float(optimize.brentq(f, a, b, xtol=1e-13, rtol=1e-13))


def least(f: Callable[[float], float], a: float, b: float) -> float:
    """The smallest value of a function with one minimum on [a, b]."""
    found = optimize.minimize_scalar(f, bounds=(a, b), method="bounded", options={"xatol": 1e-11})
    return min(float(found.fun), f(a), f(b))


def smeared(k: Vector, mean: float, sigma: float) -> Vector:
    """Poisson probabilities of k, averaged over a normal mean cut at zero."""
    if sigma == 0:
        nodes, weights = np.array([mean]), np.array([1.0])
    else:
        # Far below the mean, small counts pull the integrand down by sigma squared.
        start, stop = max(0.0, mean - sigma * (10 + sigma)), mean + 14 * sigma
        edges = [start]
        while edges[-1] < stop:
            edges.append(edges[-1] + 2 * min(sigma, np.sqrt(edges[-1] + 1)))
        half = np.diff(edges)[:, None] / 2
        nodes = (np.array(edges[:-1])[:, None] + half * (1 + NODES)).ravel()
        weights = (half * WEIGHTS).ravel() * np.exp(-(((nodes - mean) / sigma) ** 2) / 2)
    logs = special.xlogy(k[:, None], nodes) - nodes - special.gammaln(k + 1)[:, None]
    return np.asarray(np.exp(logs) @ weights / weights.sum())


def unified(n: int, b: float, s: float, sigma_b: float, alpha: float) -> Result:
    """The hull of the accepted signals, and whether it has gaps."""
    z = stats.norm.isf(alpha / 2)
    reach = max(n - b, 0) + (z + 1) * (np.sqrt(n + sigma_b**2) + z)
    while (found := scan(n, b, s, sigma_b, alpha, reach))[1] > 0.8 * reach:
        reach *= 1.6
    return found


def scan(n: int, b: float, s: float, sigma_b: float, alpha: float, reach: float) -> Result:
    """The same, among the signals up to `reach`."""
    spread = np.sqrt(reach + b + sigma_b**2 + (s * reach) ** 2)
    k = np.arange(int(max(n, reach + b) + 9 * spread + 20), dtype=float)
    background = smeared(k, b, sigma_b)

    def pmf(mu: float, last: int = len(k) - 1) -> Vector:
        signal = smeared(k[: last + 1], mu, s * mu)
        return np.asarray(np.convolve(signal, background[: last + 1])[: last + 1], float)

    def best_fit(m: int) -> float:
        return -least(lambda mu: -float(pmf(mu, m)[m]), 0, m + 1)

    if s == sigma_b == 0:
        best = stats.poisson.pmf(k, np.maximum(k, b))
    else:
        best = np.array([best_fit(m) for m in range(len(k))])

    @cache
    def state(mu: float) -> tuple[Vector, Vector]:
        """Each count's probability, and by how much it outranks n."""
        p = pmf(mu)
        return p, p / best - p[n] / best[n]

    def lead(mu: float, m: int) -> float:
        return float(state(mu)[1][m])

    def surplus(mu: float, ahead: NDArray[np.bool_]) -> float:
        return float(state(mu)[0][~ahead].sum()) - alpha

    accepted: list[tuple[float, float]] = []
    for a, c in pairwise(1e-9 + reach * np.linspace(0, 1, 200) ** 2):
        first, last = state(a)[1] > 0, state(c)[1] > 0
        if min(surplus(mu, first | last) for mu in (a, c)) > alpha / 2:
            accepted.append((a, c))
        elif max(surplus(mu, first & last) for mu in (a, c)) > -alpha / 2:
            swaps = [root(partial(lead, m=int(m)), a, c) for m in np.flatnonzero(first != last)]
            for u, v in pairwise(sorted([a, c, *swaps])):
                ahead = state((u + v) / 2)[1] > 0
                accepted += positive(partial(surplus, ahead=ahead), u, v)
    if not accepted:
        return 0.0, 0.0, False
    # At a signal of exactly zero, every count that is best fitted by zero ties for first place.
    if state(0.0)[0][n] >= best[n] * (1 - 1e-12):
        accepted.insert(0, (0.0, 1e-9))
    gaps = any(left[1] < right[0] for left, right in pairwise(accepted))
    return (accepted[0][0] if accepted[0][0] > 1e-9 else 0.0), accepted[-1][1], gaps


def positive(f: Callable[[float], float], u: float, v: float) -> list[tuple[float, float]]:
    """The parts of a short stretch on which a smooth function is positive."""
    parts = []
    for a, c in pairwise(np.linspace(u, v, 5)):
        if f(a) > 0 or f(c) > 0:
            parts.append((a if f(a) > 0 else root(f, a, c), c if f(c) > 0 else root(f, a, c)))
    return parts


def profile(n: int, b: float, s: float, sigma_b: float, alpha: float) -> Result:
    """Where twice the profiled log-likelihood is within z squared of its best, for signals >= 0."""

    def over_background(signal: float) -> float:
        def cost(background: float) -> float:
            pull = (background - b) / sigma_b if sigma_b else 0.0
            return float(2 * special.kl_div(n, max(signal + background, 1e-300)) + pull**2)

        return least(cost, 0, max(n, b) + 1) if sigma_b else cost(b)

    def over_scale(mu: float) -> float:
        if s == 0 or mu == 0:
            return over_background(mu)
        return least(lambda y: over_background(y) + ((y / mu - 1) / s) ** 2, 0, max(n, mu))

    z, fit = stats.norm.isf(alpha / 2), max(n - b, 0)
    target = over_scale(fit) + z**2

    def excess(mu: float) -> float:
        return float(over_scale(mu) - target)

    lower = root(excess, 0, fit) if excess(0) > 0 else 0.0
    far = fit + 1.0
    while excess(far) < 0:
        far *= 2
        if far > 1e13:
            return lower, np.inf, False
    return lower, root(excess, fit, far), False


def monotone(n: int, b: float, alpha: float) -> Result:
    """The upper limit raised to its largest value over the next three units of background."""

    def upper(background: float) -> float:
        return unified(n, background, 0, 0, alpha)[1]

    lower, highest, gaps = unified(n, b, 0, 0, alpha)
    grid = [(x, upper(x)) for x in b + np.linspace(0, 3, 61)]
    for (left, before), (right, after) in pairwise(grid):
        if after > before:  # Between jumps the limit falls, so close in on the jump.
            while right - left > 1e-10:
                middle = (left + right) / 2
                if (value := upper(middle)) > before:
                    right, after = middle, value
                else:
                    left = middle
            highest = max(highest, after)
    return lower, highest, gaps


def solve(n: int, b: float, s: float, sigma_b: float, cl: float, method: str) -> Result:
    if method == "monotone":
        return monotone(n, b, 1 - cl)
    return {"unified": unified, "profile": profile}[method](n, b, s, sigma_b, 1 - cl)


# n, background, sigma_eps, sigma_b, cl, method
CHOSEN: list[tuple[int, float, float, float, float, str]] = [
    (10, 3, 0, 0, 0.9, "unified"),
    (0, 3, 0, 0, 0.9, "unified"),
    (40, 40, 0, 0, 0.9, "unified"),
    (30, 0, 0, 0, 0.9, "unified"),
    (0, 3, 0.4, 0, 0.9, "unified"),
    (2, 2, 0.2, 0, 0.9, "unified"),
    (6, 2, 0.4, 0, 0.9, "unified"),
    (6, 2, 0.2, 0.5, 0.9, "unified"),
    (15, 10, 0.2, 0, 0.95, "profile"),
    (20, 5, 0.1, 1, 0.9, "profile"),
    (0, 3, 0, 0, 0.55, "unified"),
    (0, 0, 1, 0, 0.9, "unified"),
    (3, 0, 0, 5, 0.9, "unified"),
    (5, 1, 0, 0, 0.9999994, "unified"),
    (0, 0, 0, 0, 0.9, "profile"),
    (0, 3, 0.3, 2, 0.9, "profile"),
    (9, 2, 0.7, 1, 0.9, "profile"),
    (0, 3, 0, 0, 0.9, "monotone"),
    (1, 7, 0, 0, 0.6827, "monotone"),
    (3, 12, 0, 0, 0.99, "monotone"),
    (2, 40, 0, 0, 0.95, "monotone"),
]


def drawn(count: int, seed: int) -> list[tuple[int, float, float, float, float, str]]:
    """Random cases, with each uncertainty present in half of them."""
    rng = np.random.default_rng(seed)
    return [
        (
            int(rng.integers(0, 25) * rng.random()),
            round(15 * rng.random() ** 2, 2),
            round(rng.integers(2) * rng.uniform(0, 0.45), 2),
            round(rng.integers(2) * rng.uniform(0, 3), 2),
            float(rng.choice([0.6827, 0.9, 0.95, 0.99])),
            "profile" if i % 4 == 0 else "unified",
        )
        for i in range(count)
    ]


def main() -> None:
    out = csv.writer(sys.stdout, lineterminator="\n")
    print("n,background,sigma_eps,sigma_b,cl,method,lower,upper,gaps")
    for case in CHOSEN + drawn(80, seed=1):
        lower, upper, gaps = solve(*case)
        out.writerow([*case, f"{lower:.9f}", f"{upper:.9f}", str(gaps).lower()])
        sys.stdout.flush()


if __name__ == "__main__":
    main()
