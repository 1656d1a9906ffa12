"""Adds a part to each job that is named, or to drawn ones, and compares a warm start with a fresh solve."""

import json
import sys
from pathlib import Path
from statistics import fmean

import jobs
from harness import Doc, offcut

FRESH_SECONDS, WARM_SECONDS = 10, 0.5


def solve(job: Doc, seconds: float) -> Doc:
    done = offcut("solve", "-", "--time-limit", seconds, data=json.dumps(job).encode())
    assert done.returncode == 0, done.stderr
    plan: Doc = json.loads(done.stdout)
    return plan


def with_another_part(job: Doc) -> Doc:
    """One piece, a little shorter than the part of median area."""
    parts = sorted(job["parts"], key=lambda part: part["length"] * part.get("width", 1))
    median = parts[len(parts) // 2]
    added = median | {"id": "added", "length": median["length"] - 1, "quantity": 1, "max_quantity": None}
    return job | {"parts": [*job["parts"], added]}


def measure(name: str, job: Doc) -> float:
    old, changed = solve(job, FRESH_SECONDS), with_another_part(job)
    warm = solve(changed | {"start": {"patterns": old["patterns"], "bars": old.get("bars")}}, WARM_SECONDS)
    fresh = solve(changed, FRESH_SECONDS)
    above: float = 100 * (warm["metrics"]["objective"] / fresh["metrics"]["objective"] - 1)
    layouts = [pattern["placements"] for pattern in old["patterns"]]
    unchanged = sum(pattern["placements"] in layouts for pattern in warm["patterns"])
    print(f"| {name} | {above:+.2f}% | {unchanged} of {len(warm['patterns'])} |", flush=True)
    return above


if __name__ == "__main__":
    drawn = {f"mixed {kind}": jobs.mixed(kind) for kind in ("AS", "BS", "CV", "AL")}
    drawn |= {f"panels {types}": jobs.panels(types, "1") for types in (60, 150)}
    given = {Path(path).stem: json.loads(Path(path).read_text()) for path in sys.argv[1:]}
    print("| Job | Above a fresh solve | Patterns unchanged |\n|---|---|---|")
    print(f"| Mean | {fmean(measure(name, job) for name, job in (given or drawn).items()):+.2f}% | |")
