"""Prints fcbelt's speed beside its peers and its own baselines, as ratios measured in one run.

    pip install scipy mpmath gmpy2    # and root==0.1a12, for the comparison with ROOT
    python benches/compare.py

It builds the program, with and without feature mp, and takes a few minutes. The two sides of a
ratio are timed in turns and their best times compared, since other load only ever adds time.
The rows on memory need GNU time.
"""

import importlib.util
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import scipy_table

ROOT = Path(__file__).resolve().parent.parent
UNITS = {"ns": 1e-9, "µs": 1e-6, "ms": 1e-3, "s": 1.0}
Timer = Callable[[], float]


def build(folder: Path, *flags: str) -> Path:
    subprocess.run(["cargo", "build", "--quiet", "--release", *flags], cwd=ROOT, check=True)
    return Path(shutil.copy(ROOT / "target/release/fcbelt", folder / f"fcbelt{len(flags)}"))


def process(*command: object, stdin: str | None = None) -> Timer:
    """Times a whole process, from its start to its end."""

    def timer() -> float:
        began = time.perf_counter()
        words = [str(word) for word in command]
        subprocess.run(words, input=stdin, text=True, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began

    return timer


def in_scipy(shortfall: scipy_table.Shortfall) -> Timer:
    return lambda: scipy_table.table(shortfall)[0]


def best(timer: Timer, runs: int) -> Timer:
    return lambda: min(timer() for _ in range(runs))


def divan(target: str, name: str) -> Timer:
    """The fastest sample of one benchmark."""

    def timer() -> float:
        command = ["cargo", "bench", "--quiet", "--bench", target, "--", f"::{name}$"]
        output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
        found = re.search(r"([\d.]+) (ns|µs|ms|s) +│", output.stdout)
        if found is None:
            raise RuntimeError(f"no timing for {name} in:\n{output.stdout}")
        return float(found[1]) * UNITS[found[2]]

    return timer


def show(what: str, first: float, second: float) -> None:
    def readable(seconds: float) -> str:
        unit = next((unit for unit, size in UNITS.items() if seconds < 1000 * size), "s")
        return f"{seconds / UNITS[unit]:.3g} {unit}"

    ratio = first / second
    digits = f"{ratio:.0f}" if ratio >= 100 else f"{ratio:.3g}"
    print(f"| {what} | {readable(first)} | {readable(second)} | {digits} |", flush=True)


def compare(what: str, first: Timer, second: Timer, rounds: int = 7) -> None:
    times = [(first(), second()) for _ in range(rounds)]
    show(what, min(a for a, _ in times), min(b for _, b in times))


def peak_megabytes(*command: object) -> float:
    """From GNU time, since a child of this process would inherit its peak."""
    words = ["time", "--format", "%M", *map(str, command)]
    run = subprocess.run(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return int(run.stderr.split()[-1]) * 1024 / 1e6


def show_memory(what: str, first: float, second: float) -> None:
    print(f"| {what} | {first:.3g} MB | {second:.3g} MB | {first / second:.3g} |", flush=True)


def histogram(path: Path, rows: int) -> Path:
    rng = random.Random(1)
    lines = (f"{rng.uniform(-3, 10):.5f},1,{rng.uniform(0, 0.3):.3f}\n" for _ in range(rows))
    path.write_text("value,sigma,sigma_eps\n" + "".join(lines))
    return path


def main(folder: Path) -> None:
    precise, program = build(folder, "--features", "mp"), build(folder)
    print("| First against second | First | Second | Ratio |\n|---|--:|--:|--:|")
    table = best(process(program, "table", "--threads", 1), 30)
    for name, script in [("plain", scipy_table.plain), ("tuned", scipy_table.tuned)]:
        compare(f"305 intervals: {name} SciPy, `fcbelt table`", in_scipy(script), table)

    files = {rows: histogram(folder / f"{rows}.csv", rows) for rows in (100_000, 1_000_000)}

    def limits(rows: int, threads: int) -> Timer:
        return process(program, "limits", files[rows], "--format", "csv", "--threads", threads)

    compare("100,000 rows: one thread, two", limits(100_000, 1), limits(100_000, 2))

    def tenfold() -> float:
        # As long a stretch as the large file takes, so that both meet the same load.
        return sum(limits(100_000, 1)() for _ in range(10)) / 10

    compare("1,000,000 rows, 100,000 rows", limits(1_000_000, 1), tenfold, 3)
    for s in ("0.3", "0.2", "0.1", "0"):
        exact, lookup = (divan("gaussian", f"{path}_1000::{s}") for path in ("exact", "lookup"))
        compare(f"1,000 intervals at σ_ε = {s}: exact, lookup", exact, lookup)
    trials, draws = divan("coverage", "paper::0.3"), divan("coverage", "paper_random_numbers")
    compare("A million `paper` trials, their random numbers", trials, draws, 3)

    row = "x,sigma_eps,cl,ordering,efficiency\n3,0.3,0.9,peak,0.004\n"
    oracle = process(
        sys.executable, ROOT / "validation/gaussian_oracle.py", "--digits", 50, stdin=row
    )
    digits = process(precise, "interval", 3, "--sigma-eps", 0.3, "--digits", 50)
    compare("50 digits: the mpmath oracle, `--digits`", oracle, best(digits, 3), 2)

    if shutil.which("time"):
        large = files[1_000_000]
        peak = peak_megabytes(program, "limits", large, "--format", "csv")
        show_memory("1,000,000 rows: peak memory, the file", peak, large.stat().st_size / 1e6)
        study = [program, "coverage", "--mu", 3, "--sigma-eps", 0.3, "--trials"]
        many, few = (peak_megabytes(*study, count) for count in (10**8, 10**6))
        show_memory("Peak memory of `coverage`: 10⁸ trials, 10⁶", many, few)

    if importlib.util.find_spec("ROOT"):
        import root_counts

        theirs, ours = root_counts.time_root()[0], root_counts.time_fcbelt(str(program))[0]
        show("420 Poisson cells: ROOT, `fcbelt counts`", theirs, ours)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
