#!/usr/bin/env python3
"""Gaussian intervals by a route that shares nothing with the library.

The library integrates the density over x. This takes each tail as an integral over the scale t,
with mpmath's own quadrature, and finds the rank's peak and the best fit by direct search.

Reads rows of x, sigma_eps, cl, ordering, density, efficiency; writes them with their limits:

    python3 validation/gaussian_oracle.py --digits 30 < validation/gaussian_reference.csv
"""

import argparse
import csv
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mpmath import inf, log, mp, mpf, ncdf, npdf, quad, sqrt

Real = Any  # mpmath has no type stubs
Function = Callable[[Real], Real]
INPUTS = ["x", "sigma_eps", "cl", "ordering", "density", "efficiency"]


def solve(f: Function, a: Real, b: Real, tolerance: Real) -> Real:
    """The sign change of f between a and b: Anderson-Björck steps, bisecting when they stall."""
    fa, fb = f(a), f(b)
    if fa * fb > 0:
        raise ArithmeticError(f"no sign change between {a} and {b}")
    widths = [inf] * 4
    while fb != 0 and abs(b - a) > tolerance * max(abs(a), abs(b)):
        c = b - fb * (b - a) / (fb - fa) if abs(b - a) < widths[-4] / 2 else (a + b) / 2
        if abs(c - b) < tolerance * abs(b) / 2:
            c = b + mp.sign(a - b) * tolerance * abs(b) / 2
        widths.append(abs(b - a))
        fc = f(c)
        if fc * fb < 0:
            a, fa = b, fb
        else:
            fa *= 1 - fc / fb if abs(fc) < abs(fb) else 0.5
        b, fb = c, fc
    return b


def maximiser(f: Function, start: Real, step: Real) -> Real:
    """The maximum of f that lies uphill from start, from the sign of a central difference."""
    h = mp.eps ** (mpf(1) / 3)

    def slope(x: Real) -> Real:
        return f(x + h) - f(x - h)

    step *= 1 if slope(start) > 0 else -1
    while slope(start + step) * step > 0:
        start, step = start + step, 2 * step
    return solve(slope, start, start + step, sqrt(mp.eps))


@dataclass
class Model:
    """The construction, in units of sigma."""

    s: Real
    alpha: Real
    ordering: str
    density: str
    top: Real
    tolerance: Real

    @property
    def cut(self) -> bool:
        return bool(self.s) and self.density == "stenson"

    def area(self) -> Real:
        return ncdf((self.top - 1) / self.s) - ncdf(-1 / self.s)

    def ln_pdf(self, x: Real, mu: Real) -> Real:
        v = 1 + (mu * self.s) ** 2
        value = -((x - mu) ** 2) / (2 * v) - log(v) / 2
        if not self.cut:
            return value
        mean, width = (1 + mu * x * self.s**2) / v, self.s / sqrt(v)
        a, b = mean / width, (mean - self.top) / width
        return value + log((ncdf(-b) - ncdf(-a) if b > 0 else ncdf(a) - ncdf(b)) / self.area())

    def ln_rank(self, x: Real, mu: Real) -> Real:
        if self.s and not self.cut:
            x = max(x, -1 / (mu * self.s**2))  # the connected region only
        best = max(x, 0)
        if self.ordering == "mle" and x > 0 and self.s:
            best = x * mp.exp(
                maximiser(lambda r: self.ln_pdf(x, x * mp.exp(r - 9)), mpf(9), 0.3) - 9
            )
        value = self.ln_pdf(x, mu) - self.ln_pdf(x, best)
        if self.ordering == "peak":
            value += self.ln_pdf(best, best) - self.ln_pdf(mu, mu)
        return value

    def tail(self, x: Real, mu: Real, sign: int) -> Real:
        """P(X > x) for sign 1, P(X < x) for sign -1."""
        if not self.cut:
            return ncdf(sign * (mu - x) / sqrt(1 + (mu * self.s) ** 2))
        reach = sqrt(-2 * log(self.tolerance * self.alpha / 100))
        low, high = max(0, 1 - reach * self.s), min(self.top, 1 + reach * self.s)
        marks = [1 + n * self.s for n in (-8, -3, 0, 3, 8)]
        if mu * self.s > 1:
            marks += [(x + n) / mu for n in (-reach, -3, 3, reach)]
        points = [low, *sorted(t for t in marks if low < t < high), high]
        value, error = quad(
            lambda t: ncdf(sign * (t * mu - x)) * npdf(t, 1, self.s),
            points,
            method="gauss-legendre",
            error=True,
        )
        if error > self.tolerance * self.alpha:
            raise ArithmeticError(f"the tail at x = {x}, mu = {mu} has an error of {error}")
        return value / self.area()

    def peak(self, mu: Real) -> Real:
        width = sqrt(1 + (mu * self.s) ** 2)
        return maximiser(lambda x: self.ln_rank(x, mu), mu, min(mu, width) / 4)

    def p_value(self, x: Real, mu: Real) -> Real:
        peak, level = self.peak(mu), self.ln_rank(x, mu)
        sign = 1 if x > peak else -1
        p = self.tail(x, mu, sign)
        near, step = peak, abs(x - peak) + 1
        while self.ln_rank(peak - sign * step, mu) > level:
            if step > 100 * (1 + mu * self.s):
                return p
            near, step = peak - sign * step, 2 * step
        far = peak - sign * step
        partner = solve(lambda y: self.ln_rank(y, mu) - level, near, far, self.tolerance / 1000)
        return p + self.tail(partner, mu, -sign)

    def limit(self, x: Real, inside: Real, factor: Real) -> Real:
        """Multiplies an accepted mu by ever larger factors until it is rejected, then solves."""

        def excess(mu: Real) -> Real:
            return log(max(self.p_value(x, mu) / self.alpha, mpf("1e-9")))

        while excess(inside * factor) > 0:
            inside, factor = inside * factor, factor**1.5
        return solve(excess, inside, inside * factor, self.tolerance)

    def interval(self, x: Real) -> tuple[Real, Real]:
        inside = 1 / (100 * (1 + abs(x)))
        if x > 0.01:
            inside = solve(lambda mu: self.peak(mu) - x, x / 4, 4 * x + 4, mpf("1e-9"))
        lower = 0 if ncdf(-x) >= self.alpha else self.limit(x, inside, 1 / mpf(1.5))
        with mp.extradps(25):
            unbounded = self.s and self.p_value(x, mpf("1e24")) > self.alpha
        return lower, inf if unbounded else self.limit(x, inside, mpf(1.5))


def limits(row: dict[str, str], digits: int) -> list[str]:
    """The two limits of one row, as text."""
    # The logarithms of the densities cancel by about x squared.
    mp.dps = digits + 18 + 2 * len(str(int(abs(float(row["x"])))))
    model = Model(
        s=mpf(row["sigma_eps"]),
        alpha=1 - mpf(row["cl"]),
        ordering=row["ordering"],
        density=row.get("density", "stenson"),
        top=1 / mpf(row["efficiency"]),
        tolerance=mpf(10) ** -(digits + 4),
    )
    ends = model.interval(mpf(row["x"]))
    return ["inf" if end == inf else mp.nstr(end, digits, strip_zeros=False) for end in ends]


def main() -> None:
    parser = argparse.ArgumentParser(description="Gaussian intervals for the CSV on standard input")
    parser.add_argument("--digits", type=int, default=30, help="significant digits")
    digits = parser.parse_args().digits
    print(*INPUTS, "lower", "upper", sep=",")
    for row in csv.DictReader(sys.stdin):
        inputs = [row.get(name, "stenson") for name in INPUTS]
        print(*inputs, *limits(row, digits), sep=",", flush=True)


if __name__ == "__main__":
    main()
