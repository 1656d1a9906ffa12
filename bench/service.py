"""Measures the service: polls, small jobs, a large history, and memory."""

import re
import subprocess
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from statistics import median, quantiles

import jobs
from harness import TINY, Instance, Postgres, long_job, sql

SECONDS = 4
CLIENTS = 64
TINY_JOBS = 3000
QUOTE_SECONDS = 0.1
# The stored copies have numbered ids, so that wrk can poll a thousand of them at random.
ID_PREFIX = "00000000-0000-0000-0000-"
WRK_SCRIPT = f"""request = function()
    return wrk.format(nil, string.format("/v1/jobs/{ID_PREFIX}1%011d", math.random(1000)))
end"""
COPIES = """INSERT INTO jobs (id, tenant, status, warnings, progress, metrics, created_at, finished_at, message_id)
SELECT ('{prefix}' || 100000000000 + n)::uuid, tenant, status, warnings, progress, metrics,
    now() - n * interval '1 s', now(), 0
FROM (SELECT * FROM jobs WHERE status = 'succeeded' LIMIT 1) AS job, generate_series({first}, {last}) AS n;
VACUUM ANALYZE jobs; CHECKPOINT;"""


def polls_a_second(api: Instance, script: Path) -> float:
    command = ["wrk", "-t1", f"-c{CLIENTS}", f"-d{SECONDS}s", f"-s{script}", api.url]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    match = re.search(r"Requests/sec:\s+([\d.]+)", output)
    assert match and "Non-2xx" not in output, output
    return float(match[1])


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


def milliseconds(action: Callable[[], object], repeats: int = 200) -> float:
    def once() -> float:
        started = time.perf_counter()
        action()
        return 1000 * (time.perf_counter() - started)

    return median(once() for _ in range(repeats))


def report(what: str, figure: str) -> None:
    print(f"| {what} | {figure} |", flush=True)


def solve_tiny(api: Instance) -> None:
    assert api.call("POST", "/v1/jobs", TINY, Prefer="wait=60").json["status"] == "succeeded"


def polls(api: Instance, folder: Path) -> None:
    path = api.solve(TINY)
    idle = p99_of_polls_sent(api, path)
    busy = [api.submit(long_job(60)) for _ in range(8)]
    api.until(busy[0], lambda status: status["metrics"])
    report("A poll's p99, idle and with every core solving", f"{idle:.1f} and {p99_of_polls_sent(api, path):.1f} ms")
    for job in busy:
        api.call("DELETE", job)
    sql(api.database, COPIES.format(prefix=ID_PREFIX, first=1, last=1000))
    script = folder / "poll.lua"
    script.write_text(WRK_SCRIPT)
    report(f"Polls a second, from {CLIENTS} clients", f"{polls_a_second(api, script):,.0f}")


def small_jobs(api: Instance) -> None:
    report("A tiny job with `Prefer: wait`", f"{milliseconds(lambda: solve_tiny(api)):.0f} ms")
    started = time.monotonic()
    with ThreadPoolExecutor(4) as clients:
        list(clients.map(solve_tiny, [api] * TINY_JOBS))
    report("Tiny jobs a second", f"{TINY_JOBS / (time.monotonic() - started):.0f}")
    report(f"The server's memory after {TINY_JOBS:,} jobs", f"{api.memory_mib():.0f} MiB")


def live_quote(api: Instance) -> None:
    """A basket of 50 pieces, as a web shop would price it at each keystroke."""
    basket = jobs.panels(50, "1") | {"solver": {"time_limit": QUOTE_SECONDS}}

    def quote() -> None:
        assert api.call("POST", "/v1/jobs", basket, Prefer="wait=5").json["status"] == "succeeded"

    report(f"A quote for 50 pieces, with a limit of {QUOTE_SECONDS} s", f"{milliseconds(quote, 50):.0f} ms")


def history(api: Instance) -> None:
    """`api` has no workers, so that a submission is timed by itself."""
    worker = Instance(api.database, "worker").ready()
    path = api.solve(TINY)
    worker.kill()
    calls = {
        "Submit": partial(api.submit, TINY),
        "poll": partial(api.get, path),
        "list": partial(api.get, "/v1/jobs?status=succeeded"),
    }
    sql(api.database, COPIES.format(prefix=ID_PREFIX, first=1, last=1_000_000))
    times = ", ".join(f"{milliseconds(call):.1f}" for call in calls.values())
    report(f"{', '.join(calls)}, with a million jobs stored", f"{times} ms")


def main() -> None:
    postgres = Postgres()
    flags = [("--max-request-rate", 0), ("--workers", 0)]
    solving, storing = instances = [Instance(postgres.new_database(), "serve", *own) for own in flags]
    try:
        print("| Measure | Figure |\n| --- | --- |")
        polls(solving.ready(), postgres.folder)
        small_jobs(solving)
        live_quote(solving)
        history(storing.ready())
    finally:
        for instance in instances:
            instance.kill()
        postgres.close()


if __name__ == "__main__":
    main()
