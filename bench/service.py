"""Measures the service: polls, small jobs, a large history, and memory. Each figure is a ratio within this run."""

import json
import re
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from statistics import median, quantiles

from harness import TINY, Instance, Postgres, long_job, offcut, sql

SECONDS = 4
# The stored copies have numbered ids, so that wrk and pgbench can each poll a thousand of them at random.
ID_PREFIX = "00000000-0000-0000-0000-"
PGBENCH_SCRIPT = f"""\\set n random(100000000001, 100000001000)
SELECT id, tenant, status, name, metadata, progress, metrics, error, warnings, created_at, started_at, finished_at
FROM jobs WHERE id = ('{ID_PREFIX}' || :n::text)::uuid;"""
WRK_SCRIPT = f"""request = function()
    return wrk.format(nil, string.format("/v1/jobs/{ID_PREFIX}1%011d", math.random(1000)))
end"""
COPIES = """INSERT INTO jobs (id, tenant, status, warnings, progress, metrics, created_at, finished_at, message_id)
SELECT ('{prefix}' || 100000000000 + n)::uuid, tenant, status, warnings, progress, metrics,
    now() - n * interval '1 s', now(), 0
FROM (SELECT * FROM jobs WHERE status = 'succeeded' LIMIT 1) AS job, generate_series({first}, {last}) AS n;
VACUUM ANALYZE jobs; CHECKPOINT;"""


def found(pattern: str, command: list[str]) -> re.Match[str]:
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    match = re.search(pattern, output)
    assert match and "Non-2xx" not in output, output
    return match


def wrk(url: str, connections: int, pattern: str, *flags: str) -> re.Match[str]:
    return found(pattern, ["wrk", "--latency", "-t1", f"-c{connections}", f"-d{SECONDS}s", *flags, url])


def p99_of_polls_sent(api: Instance, path: str) -> float:
    connection, times, end = HTTPConnection("127.0.0.1", api.port), [], time.monotonic() + SECONDS
    while time.monotonic() < end:
        started = time.perf_counter()
        connection.request("GET", path)
        response = connection.getresponse()
        assert response.read() and response.status == 200
        times.append(1000 * (time.perf_counter() - started))
    connection.close()
    return quantiles(times, n=100)[-1]


def p99_by_wrk(api: Instance, path: str) -> float:
    """wrk also counts the polls that it would have sent during a stall."""
    value, unit = wrk(api.url + path, 1, r"99%\s+([\d.]+)(us|ms|s)").groups()
    return float(value) * {"us": 0.001, "ms": 1, "s": 1000}[unit]


def milliseconds(action: Callable[[], object], repeats: int = 200) -> float:
    def once() -> float:
        started = time.perf_counter()
        action()
        return 1000 * (time.perf_counter() - started)

    return median(once() for _ in range(repeats))


def report(what: str, ours: float, baseline: float, unit: str) -> None:
    print(f"| {what} | {ours:,.2f} {unit} | {baseline:,.2f} {unit} | {ours / baseline:.2f} |", flush=True)


def solve_tiny(api: Instance) -> None:
    assert api.call("POST", "/v1/jobs", TINY, Prefer="wait=60").json["status"] == "succeeded"


def polls(api: Instance, folder: Path) -> None:
    path = api.solve(TINY)
    measures = {"of polls sent": p99_of_polls_sent, "by wrk": p99_by_wrk}
    idle = {name: p99(api, path) for name, p99 in measures.items()}
    busy = [api.submit(long_job(60)) for _ in range(8)]
    api.until(busy[0], lambda status: status["metrics"])
    for name, p99 in measures.items():
        report(f"p99 {name} with every core solving, against idle", p99(api, path), idle[name], "ms")
    for job in busy:
        api.call("DELETE", job)
    sql(api.database, COPIES.format(prefix=ID_PREFIX, first=1, last=1000))
    query, script = folder / "poll.sql", folder / "poll.lua"
    query.write_text(PGBENCH_SCRIPT)
    script.write_text(WRK_SCRIPT)
    for clients in (8, 64):
        pgbench = ["pgbench", "-n", "-Mprepared", f"-c{clients}", f"-T{SECONDS}", f"-f{query}", api.database]
        rate = float(wrk(api.url, clients, r"Requests/sec:\s+([\d.]+)", f"-s{script}")[1])
        baseline = float(found(r"tps = ([\d.]+)", pgbench)[1])
        report(f"Polls a second from {clients} clients, against pgbench", rate, baseline, "/s")


def small_jobs(api: Instance) -> None:
    alone = milliseconds(lambda: offcut("solve", "-", data=json.dumps(TINY).encode()))
    report("A tiny job with `Prefer: wait`, against `offcut solve`", milliseconds(lambda: solve_tiny(api)), alone, "ms")
    memory, started = [], time.monotonic()
    for count in (1000, 9000):
        with ThreadPoolExecutor(4) as clients:
            list(clients.map(solve_tiny, [api] * count))
        memory.append(api.memory_mib())
    rate = 10_000 / (time.monotonic() - started)
    report("Memory after 10,000 jobs, against after 1,000", memory[1], memory[0], "MiB")
    report("Tiny jobs a second, against a million a day", rate, 1e6 / 86_400, "/s")


def history(api: Instance) -> None:
    """`api` has no workers, so that a submission is timed by itself."""
    worker = Instance(api.database, "worker").ready()
    path = api.solve(TINY)
    worker.kill()
    calls = {
        "Submit": partial(api.submit, TINY),
        "Poll": partial(api.get, path),
        "List": partial(api.get, "/v1/jobs?status=succeeded"),
    }
    times = []
    for first, last in ((1, 1000), (1001, 1_000_000)):
        sql(api.database, COPIES.format(prefix=ID_PREFIX, first=first, last=last))
        times.append({name: milliseconds(call) for name, call in calls.items()})
    for name in calls:
        report(f"{name} with a million jobs stored, against a thousand", times[1][name], times[0][name], "ms")


def main() -> None:
    postgres = Postgres()
    flags = [("--max-request-rate", 0), ("--workers", 0)]
    solving, storing = instances = [Instance(postgres.new_database(), "serve", *own) for own in flags]
    try:
        print("| Measure | Offcut | Baseline | Ratio |\n| --- | --- | --- | --- |")
        polls(solving.ready(), postgres.folder)
        small_jobs(solving)
        history(storing.ready())
    finally:
        for instance in instances:
            instance.kill()
        postgres.close()


if __name__ == "__main__":
    main()
