"""One request does not hurt the others."""

import http.client
import json
import os
import signal
import socket
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from harness import TINY, sql, wait_for

MOST_API_MIB = 512


def test_large_catalogues_are_stored_and_listed_within_the_memory_limit(start):
    api = start("serve", "--workers", 0)
    defects = [{"x": 10 * n, "y": 10, "length": 5, "width": 5} for n in range(30)]
    body = json.dumps(
        {"stock": [{"id": f"s{n}", "length": 2000, "width": 1000, "defects": defects} for n in range(9000)]}
    ).encode()
    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(lambda _: api.call("POST", "/v1/catalogues", body).status, range(6))) == {201}
        pages = list(pool.map(lambda _: api.call("GET", "/v1/catalogues").body, range(6)))
    page = json.loads(pages[0])
    assert len(page["items"]) == 1 and page["next_cursor"] == page["items"][0]["id"]
    assert api.memory_mib("VmHWM") < MOST_API_MIB


def test_a_page_of_large_jobs_ends_early(start):
    api = start("serve", "--workers", 0)
    for _ in range(4):
        api.submit(TINY | {"metadata": "x" * (5 << 20)})
    first = api.get("/v1/jobs")
    assert [len(page["items"]) for page in (first, api.get(f"/v1/jobs?cursor={first['next_cursor']}"))] == [2, 2]


def many_labels(api):
    return api.solve(TINY | {"parts": [{"id": "a", "length": 10, "width": 10, "quantity": 99_000}]}) + "/labels.pdf"


def test_an_export_beyond_its_memory_is_refused_and_costs_the_api_nothing(start):
    api = start("serve", "--export-memory-mib", 24)
    reply = api.call("GET", many_labels(api))
    assert reply.status == 422 and "24 MiB" in reply.json["detail"]
    assert api.call("GET", f"{api.solve(TINY)}/plan.csv").status == 200


def test_one_tenants_exports_hold_up_nobody(start, new_key):
    api, other = start(), start("serve", "--workers", 0)
    other.key = new_key("quiet")
    api.key = busy = new_key("busy")
    labels = many_labels(api)
    wait_for(lambda: not api.solvers())
    with ThreadPoolExecutor(4) as pool:
        downloads = [pool.submit(api.call, "GET", labels, Authorization=f"Bearer {busy}") for _ in range(4)]
        frozen = wait_for(lambda: len(exports := api.solvers()) == 2 and exports)
        for export in frozen:
            os.kill(export, signal.SIGSTOP)
        api.solve(TINY)
        api.key = other.key
        assert api.call("GET", f"{api.solve(TINY)}/plan.pdf").status == 200
        assert not any(download.done() for download in downloads)
        api.kill()
        for export in frozen:
            os.kill(export, signal.SIGKILL)


def test_the_queue_limit_holds_under_concurrent_posts(start):
    api = start("serve", "--workers", 0, "--max-queued-jobs", 5)
    with ThreadPoolExecutor(30) as pool:
        assert Counter(pool.map(lambda _: api.call("POST", "/v1/jobs", TINY).status, range(30))) == {202: 5, 429: 25}


def test_idle_connections_cannot_use_up_the_open_files(start):
    api = start(launcher=["prlimit", "--nofile=256:256"])
    idle = [socket.create_connection(("127.0.0.1", api.port)) for _ in range(400)]
    api.solve(TINY)
    assert sql(api.database, "SELECT crashes FROM jobs") == "0"
    for connection in idle:
        connection.close()


def test_a_low_limit_on_open_files_is_raised(start):
    api = start(launcher=["prlimit", "--nofile=256:2048"])
    with open(f"/proc/{api.process.pid}/limits") as limits:
        assert next(line for line in limits if "open files" in line).split()[3] == "2048"


def test_without_workers_a_draining_instance_still_answers(start):
    api = start("serve", "--workers", 0)
    path = api.submit(TINY)
    api.process.terminate()
    wait_for(lambda: "draining" in api.log())
    replies = [api.call("GET", "/readyz"), api.call("POST", "/v1/jobs", TINY), api.call("GET", path)]
    assert [reply.status for reply in replies] == [503, 503, 200] and replies[2].headers["Connection"] == "close"
    assert api.process.wait(60) == 0


def test_a_rolling_restart_under_load_loses_no_request(start):
    """The clients stand for a load balancer: they go to an instance that is ready, and elsewhere after a 503."""
    instances = [start("serve", "--workers", 0) for _ in range(2)]
    in_service, outcomes, is_done = instances.copy(), [], threading.Event()

    def load(turn):
        while not is_done.is_set():
            turn += 1
            choices = in_service.copy()
            try:
                outcomes.append(choices[turn % len(choices)].call("POST", "/v1/jobs", TINY).status)
            except (OSError, http.client.HTTPException) as error:
                outcomes.append(repr(error))
            is_done.wait(0.01)

    with ThreadPoolExecutor(4) as pool:
        pool.map(load, range(4))
        try:
            for instance in instances:
                instance.process.terminate()
                wait_for(lambda instance=instance: instance.call("GET", "/readyz").status == 503)
                in_service.remove(instance)
                instance.process.wait()
                instance.start()
                in_service.append(instance.ready())
        finally:
            is_done.set()
    assert set(outcomes) <= {202, 503} and sql(instances[0].database, "SELECT count(*) FROM jobs") == str(
        outcomes.count(202)
    )
