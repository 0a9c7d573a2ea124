"""Times ROOT's TFeldmanCousins and fcbelt on Feldman and Cousins' 420 cells at 90%.

    pip install root==0.1a12
    python benches/root_counts.py target/release/fcbelt

Both get one thread. ROOT runs at its default settings and is timed after it has loaded;
fcbelt's time includes starting the program and writing its output.
"""

import csv
import statistics
import subprocess
import sys
import time

import ROOT

COUNTS = range(21)
BACKGROUNDS = [i / 2 for i in range(8)] + list(range(4, 16))
Timed = tuple[float, list[tuple[float, float]]]


def time_root() -> Timed:
    calculator = ROOT.TFeldmanCousins(0.9)
    calculator.CalculateUpperLimit(1, 1)  # The first call compiles the binding.
    start = time.perf_counter()
    ends = []
    for n in COUNTS:
        for b in BACKGROUNDS:
            upper = calculator.CalculateUpperLimit(n, b)  # This finds both ends.
            ends.append((calculator.GetLowerLimit(), upper))
    return time.perf_counter() - start, ends


def time_fcbelt(program: str) -> Timed:
    command = [program, "counts", ",".join(map(str, COUNTS)), "--threads", "1"]
    command += ["--background", ",".join(map(str, BACKGROUNDS))]
    command += ["--monotone", "--format", "csv"]
    times = []
    for _ in range(11):
        start = time.perf_counter()
        output = subprocess.check_output(command, text=True)
        times.append(time.perf_counter() - start)
    rows = csv.DictReader(output.splitlines())
    ends = [(float(row["lower"]), float(row["upper"])) for row in rows]
    return statistics.median(times), ends


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    our_time, ours = time_fcbelt(sys.argv[1])
    root_time, theirs = time_root()
    apart = sum(
        max(abs(a[0] - b[0]), abs(a[1] - b[1])) > 0.01 for a, b in zip(ours, theirs, strict=True)
    )
    print(f"TFeldmanCousins (ROOT {ROOT.gROOT.GetVersion()}): {root_time:.2f} s")
    print(f"fcbelt counts --monotone: {1000 * our_time:.1f} ms")
    print(f"ratio: {root_time / our_time:.0f}")
    print(f"cells that differ by more than 0.01: {apart} of {len(ours)}")


if __name__ == "__main__":
    main()
