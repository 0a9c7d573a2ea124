"""The 305 intervals of Smith's tables with SciPy's quad and brentq.

    python benches/scipy_table.py [plain|tuned]

`plain` follows the definitions as one would first script them. `tuned` also hoists every constant
and cancels what it can. Prints the intervals as CSV, and the seconds spent on standard error.
"""

import math
import sys
import time
from collections.abc import Callable

from scipy import integrate, optimize

LEVEL = 0.9
THRESHOLD = 1.2815515655446004  # the x up to which the lower limit is 0
Row = tuple[float, float, float, float]
Shortfall = Callable[[float, float, float], float]


def pdf(y: float, mu: float, s: float) -> float:
    """Stenson's density, for an efficiency far below 1."""
    variance = 1 + mu * mu * s * s
    normal = math.exp(-((y - mu) ** 2) / (2 * variance)) / math.sqrt(math.tau * variance)
    if s == 0:
        return normal
    edge = -math.sqrt(0.5) / s
    return normal * math.erfc(edge * (1 + mu * y * s * s) / math.sqrt(variance)) / math.erfc(edge)


def plain(mu: float, x: float, s: float) -> float:
    """The level, less the probability at mu of ranking above x under the peak ordering."""

    def ln_rank(y: float) -> float:
        return math.log(pdf(y, mu, s)) + min(y, 0) ** 2 / 2

    height = ln_rank(x)
    partner = mu + 9 * math.hypot(1, mu * s) if x < mu else -9.0
    if ln_rank(partner) < height:
        partner = optimize.brentq(lambda y: ln_rank(y) - height, mu, partner, xtol=1e-12)
    area, _ = integrate.quad(pdf, x, partner, args=(mu, s), epsabs=1e-11, epsrel=1e-11)
    return LEVEL - abs(float(area))


def tuned(mu: float, x: float, s: float) -> float:
    """The same, with as little as possible left in the integrand."""
    variance = 1 + (mu * s) ** 2
    curvature = 0.5 / variance
    offset = -1 / (s * math.sqrt(2 * variance)) if s else -math.inf
    slope = offset * mu * s * s if s else 0.0
    exp, erfc = math.exp, math.erfc

    def shape(y: float) -> float:
        return exp(-curvature * (y - mu) ** 2) * erfc(offset + slope * y)

    def ln_rank(y: float) -> float:
        return math.log(shape(y)) + (0.5 * y * y if y < 0 else 0.0)

    height = ln_rank(x)
    partner = mu + 9 * math.sqrt(variance) if x < mu else -9.0
    if ln_rank(partner) < height:
        partner = optimize.brentq(lambda y: ln_rank(y) - height, mu, partner, xtol=1e-12)
    norm = math.sqrt(2 * math.pi * variance) * erfc(offset * math.sqrt(variance))
    area, _ = integrate.quad(shape, x, partner, epsabs=1e-11 * norm, epsrel=1e-11)
    return LEVEL - abs(float(area)) / norm


def table(shortfall: Shortfall) -> tuple[float, list[Row]]:
    """The seconds that it took, and rows of x, sigma_eps, lower and upper."""

    def solve(x: float, s: float, low: float, high: float) -> float:
        return float(optimize.brentq(shortfall, low, high, args=(x, s), xtol=1e-10))

    began = time.perf_counter()
    rows = []
    for x in (tenths / 10 for tenths in range(-30, 31)):
        for s in (0.0, 0.03, 0.1, 0.2, 0.3):
            lower = solve(x, s, 1e-4, x - 0.5) if x > THRESHOLD else 0.0
            rows.append((x, s, lower, solve(x, s, max(x, 0) + 0.2, max(x, 0) + 4)))
    return time.perf_counter() - began, rows


if __name__ == "__main__":
    seconds, intervals = table(tuned if sys.argv[1:] == ["tuned"] else plain)
    print("x,sigma_eps,lower,upper")
    for interval in intervals:
        print(*interval, sep=",")
    print(seconds, file=sys.stderr)
