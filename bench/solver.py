"""Runs Offcut beside PackingSolver and beside the plain pricing table. Prints tables, and plots waste against time."""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure

import jobs
from harness import OFFCUT, ROOT, Doc, offcut

JOBS = {f"mixed {kind}": jobs.mixed(kind) for kind in ("AS", "BS", "CV", "AL")} | {
    "Beasley 20": jobs.beasley(20, 10),
    "panels 60": jobs.panels(60, "1"),
    "panels 150": jobs.panels(150, "1"),
    "panels 400": jobs.panels(400, "1"),
    "panels 40, repeated": jobs.panels(40, "S"),
    "one sheet": jobs.one_sheet(40),
    "odd sheets": jobs.odd_sheets(250),
}
OUR_LIMITS, THEIR_LIMITS = (0.1, 1, 10), (1, 10)
THEIR_MODES = ("default", "tree_search", "sequential_value_correction", "column_generation")


@dataclass
class Run:
    output: bytes
    seconds: float
    mib: float


@dataclass
class Result:
    waste: float | None
    gap: float | None
    run: Run
    mode: str = ""

    def __str__(self) -> str:
        waste = "no plan" if self.waste is None else f"{self.waste:.2f}%"
        gap = "" if self.gap is None else f" (gap {self.gap:.2f}%)"
        mode = f" ({self.mode.replace('_', ' ')})" if self.mode and self.waste is not None else ""
        return f"{waste}{gap}{mode}, {self.run.seconds:.1f} s, {self.run.mib:.0f} MiB"


def timed(command: list[str], longest: float) -> Run:
    """GNU time reads the peak memory: a child of this process would report this process's own as its least."""
    started = time.monotonic()
    measured = ["/usr/bin/time", "-f", "%M", "timeout", str(longest), *command]
    done = subprocess.run(measured, capture_output=True, check=False)
    assert done.returncode in (0, 124), done.stderr.decode()
    return Run(done.stdout, time.monotonic() - started, int(done.stderr.split()[-1]) / 1024)


def ours(path: Path, limit: float) -> Result:
    run = timed([OFFCUT, "solve", str(path), "--time-limit", str(limit)], 2 * limit + 30)
    checked = offcut("check", path, "-", data=run.output)
    assert checked.returncode == 0, checked.stderr
    metrics = json.loads(run.output)["metrics"]
    return Result(metrics["waste_percent"], metrics["gap_percent"], run)


def theirs_in_mode(path: Path, limit: float, mode: str) -> Result:
    run = timed([sys.executable, str(ROOT / "bench/rival.py"), str(path), str(limit), mode], 2 * limit + 5)
    return Result(json.loads(run.output or "null"), None, run, mode)


def theirs(path: Path, job: Doc, limit: float) -> Result:
    """Its best mode for this job and limit. The modes that choose among sheets have no use on a single one."""
    is_one_sheet = [stock.get("quantity") for stock in job["stock"]] == [1]
    results = [theirs_in_mode(path, limit, mode) for mode in (THEIR_MODES[:2] if is_one_sheet else THEIR_MODES)]
    return min(results, key=lambda result: math.inf if result.waste is None else round(result.waste, 6))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def rival(path: Path) -> None:
    columns = [("Offcut", limit) for limit in OUR_LIMITS] + [("PackingSolver", limit) for limit in THEIR_LIMITS]
    row("Job", *(f"{solver}, {limit} s" for solver, limit in columns))
    row(*["---"] * (1 + len(columns)))
    results = []
    for name, job in JOBS.items():
        path.write_text(json.dumps(job))
        results.append(
            [ours(path, limit) for limit in OUR_LIMITS] + [theirs(path, job, limit) for limit in THEIR_LIMITS]
        )
        row(name, *results[-1])
    complete = [
        [result.waste or 0 for result in job] for job in results if all(result.waste is not None for result in job)
    ]
    means = [fmean(column) for column in zip(*complete, strict=True)]
    row(f"Mean of the {len(complete)} jobs with a plan in every column", *(f"{mean:.2f}%" for mean in means))
    plot(means, len(complete))


def plot(means: list[float], count: int) -> None:
    figure = Figure(figsize=(6, 3.2), layout="constrained")
    axes = figure.subplots()
    axes.semilogx(OUR_LIMITS, means[: len(OUR_LIMITS)], "o-", color="#1f4e5f", label="Offcut")
    axes.semilogx(THEIR_LIMITS, means[len(OUR_LIMITS) :], "s--", color="#b9770e", label="PackingSolver")
    axes.set(xlabel="Time limit, s", ylabel=f"Mean waste of {count} jobs, %", ylim=(0, 1.15 * max(means)))
    axes.legend(frameon=False)
    figure.savefig(ROOT / "docs/waste-against-time.svg", metadata={"Date": None, "Creator": None})


def pricing(path: Path) -> None:
    kinds = [size + demand for size in "ABC" for demand in "SLV"]
    usual = [jobs.mixed(kind, stages=None) for kind in kinds]
    variants = {
        "Offcut, 2 threads": (usual, "vector", 2),
        "1 thread": (usual, "vector", 1),
        "1 thread, scalar": (usual, "scalar", 1),
        "2 threads, sizes in tenths": ([jobs.finer(job, 10) for job in usual], "vector", 2),
        "2 threads, sizes in 64ths": ([jobs.finer(job, 64) for job in usual], "vector", 2),
        "Offcut, 2 threads, first job only": (usual[:1], "vector", 2),
        "Plain scalar table, first job only": (usual[:1], "plain", 1),
    }
    runs = [
        {"job": job, "variant": kind, "threads": threads} for some, kind, threads in variants.values() for job in some
    ]
    path.write_text(json.dumps(runs))
    command = ["cargo", "test", "--release", "--lib", "--", "--ignored", "--nocapture", "time_the_root_program"]
    output = subprocess.run(
        command, env=os.environ | {"BENCH_JOBS": str(path)}, capture_output=True, text=True, check=True
    )
    timings = iter(json.loads(line[6:]) for line in output.stdout.splitlines() if line.startswith("TIMED "))
    row("Root program", "Mean seconds", "First job's value")
    row(*["---"] * 3)
    for name, (some, _, _) in variants.items():
        own = [next(timings) for _ in some]
        row(name, f"{fmean(timing['seconds'] for timing in own):.2f}", f"{own[0]['value']:.6g}")


def large(path: Path) -> None:
    row("Job", "First plan", "At 30 s")
    row(*["---"] * 3)
    orders: dict[str, Doc] = {
        "500 part types": jobs.panels(500, "S"),
        "5,000 part types": jobs.panels(5000, "S"),
        "5 of 100 sizes": jobs.beasley(50, 100) | {"goal": {"max_stock_types": 5}},
    }
    for name, job in orders.items():
        path.write_text(json.dumps(job))
        first = ours(path, 0.001)
        pieces = sum(part["quantity"] for part in job["parts"])
        row(f"{name}, {pieces:,} pieces", f"{first.run.seconds:.2f} s, {first.run.mib:.0f} MiB", ours(path, 30))


if __name__ == "__main__":
    tables = {"rival": rival, "pricing": pricing, "large": large}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=list(tables), help=", ".join(tables))
    with tempfile.TemporaryDirectory() as folder:
        for table in parser.parse_args().tables:
            tables[table](Path(folder) / "job.json")
            print()
