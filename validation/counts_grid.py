"""Repeats the grid search behind the upper limits that Feldman and Cousins' rule raises.

    python validation/counts_grid.py target/release/fcbelt

It steps the signal by 0.005 and the background by 0.001, and lists the cells in which that
search rounds to another value than the exact limit does, or nearly does so.
"""

import csv
import subprocess
import sys

import numpy as np
from scipy import special

STEP = 0.005
BACKGROUNDS = "0,0.5,1,1.5,2,2.5,3,3.5,4,5,6,7,8,9,10,11,12,13,14,15"


def table(program: str, cl: float, *flags: str) -> list[dict[str, str]]:
    command = [program, "counts", "0:20:1", "--background", BACKGROUNDS]
    command += ["--cl", str(cl), "--format", "csv", *flags]
    output = subprocess.check_output(command, text=True)
    return list(csv.DictReader(output.splitlines()))


def margin(n: int, b: float, cl: float, mu: float) -> float:
    """By how much probability the signal is accepted, at the best background from b up."""
    k = np.arange(60.0)
    backgrounds = b + 0.001 * np.arange(2000)[:, None]
    fitted = np.maximum(k, backgrounds)
    logs = k * np.log(mu + backgrounds) - (mu + backgrounds)
    ranks = logs - (special.xlogy(k, fitted) - fitted)
    ahead = np.exp(logs - special.gammaln(k + 1)) * (ranks > ranks[:, [n]])
    return float(cl - ahead.sum(axis=1).min())


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    print("cl,n,background,exact,grid,margin")
    for cl in (0.6827, 0.9, 0.95, 0.99):
        raised = table(sys.argv[1], cl, "--monotone")
        for row, plain in zip(raised, table(sys.argv[1], cl), strict=True):
            n, b, exact = int(row["n"]), float(row["background"]), float(row["upper"])
            if exact < float(plain["upper"]) + 1e-9:
                continue
            steps = int(exact / STEP) + 1
            while (room := margin(n, b, cl, steps * STEP)) <= 0:
                steps -= 1
            # The end lies between the last accepted step and the next.
            grid = round((steps + 0.5) * STEP, 2)
            if grid != round(exact, 2) or (steps % 2 == 1 and room < 2e-7):
                print(f"{cl},{n},{b:g},{exact:.5f},{grid:.2f},{room:.1e}")


if __name__ == "__main__":
    main()
