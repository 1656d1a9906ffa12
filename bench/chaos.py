"""Runs jobs through kills, freezes, restarts, silences and locks, and counts what is lost, doubled or wrong."""

import argparse
import http.client
import random
import signal
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from harness import TINY, Instance, Postgres, Reply, database_name, locked, long_job, sql, wait_for
from relay import Relay

FAULTS = ("lost", "doubled", "invalid", "miscounted")
BOARDS = 1_000_000
LEASE_SECONDS = 2
# Every end of a job and every plan stored is written down, whoever writes it.
# Longer than any call of the service waits.
LOCK_SECONDS = 12
AUDIT = """
CREATE TABLE audit (job uuid, ended boolean, objective float8);
CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO audit VALUES (NEW.id, NEW.finished_at IS NOT NULL, (NEW.metrics->>'objective')::float8);
    RETURN NEW;
END $$;
CREATE TRIGGER audit AFTER UPDATE ON jobs FOR EACH ROW WHEN (NEW.committed_at IS NOT DISTINCT FROM OLD.committed_at)
    EXECUTE FUNCTION audit();
"""


def disturb(postgres: Postgres, relay: Relay, instances: list[Instance], draw: random.Random) -> None:
    victim = draw.choice(instances)
    weights = {"kill": 8, "drain": 2, "freeze": 2, "restart": 1, "crash": 1, "silence": 1, "lock": 1, "drop": 2}
    match draw.choices(list(weights), list(weights.values()))[0]:
        case "kill":
            victim.kill()
            victim.start()
        case "drain":
            victim.process.terminate()
            victim.process.wait()
            victim.start()
        case "freeze":
            victim.process.send_signal(signal.SIGSTOP)
            time.sleep(LEASE_SECONDS + 1.5)
            victim.process.send_signal(signal.SIGCONT)
        case "restart":
            postgres.stop()
            postgres.start()
        case "crash":
            postgres.crash()
            postgres.start()
        case "silence":
            relay.silence()
        case "lock":
            with locked(victim.database, "jobs"):
                time.sleep(LOCK_SECONDS)
        case _:
            postgres.drop_connections()


def insist(apis: list[Instance], method: str, path: str, body: object = None, **headers: str) -> Reply:
    """As an ERP would: the same request again, until it is answered."""

    def attempt() -> Reply | None:
        try:
            reply = random.choice(apis).call(method, path, body, **headers)
        except (OSError, http.client.HTTPException):
            return None
        assert reply.status in (200, 201, 202, 409, 503), reply.body
        return reply if reply.status != 503 else None

    return wait_for(attempt, 120)


def commit(apis: list[Instance], job_id: str, number: int) -> None:
    """Cuts a sheet, and then by turns the rest, no more, or nothing after all.

    Another job may have taken its offcuts first, which gives a 409 and changes nothing.
    """
    path = f"/v1/jobs/{job_id}"
    wait_for(lambda: insist(apis, "GET", path).json["finished_at"], 600)
    insist(apis, "POST", f"{path}/commit", {"patterns": [{"index": 0, "count": 1}]})
    if number % 3 > 0:
        insist(apis, "POST", f"{path}/commit")
    if number % 4 == 0:
        insist(apis, "DELETE", f"{path}/commit")


def count_faults(api: Instance, accepted: list[str]) -> dict[str, int]:
    def count(query: str) -> int:
        return int(sql(api.database, f"SELECT count(*) FROM ({query}) AS found"))

    def is_valid(job_id: str) -> bool:
        plan = api.get(f"/v1/jobs/{job_id}/plan")
        return api.call("POST", "/v1/checks", {"job": api.get(f"/v1/jobs/{job_id}/input"), "plan": plan}).status == 200

    succeeded = set(sql(api.database, "SELECT id FROM jobs WHERE status = 'succeeded'").split()) & set(accepted)
    worsened = "SELECT job FROM audit GROUP BY job HAVING min(objective) < min(objective) FILTER (WHERE ended)"
    return {
        "lost": len(accepted) - len(succeeded),
        "doubled": count("SELECT FROM jobs")
        - len(accepted)
        + count("SELECT job FROM audit WHERE ended GROUP BY job HAVING count(*) > 1"),
        "invalid": sum(not is_valid(job_id) for job_id in succeeded) + count(worsened),
        "taken up again": count("SELECT FROM jobs WHERE lease > 1"),
    }


def count_stock(api: Instance, catalogue: str) -> dict[str, int]:
    """The catalogue must hold what its movements add up to, and what the committed plans leave."""
    held = {entry["id"]: entry["quantity"] for entry in api.get(f"/v1/catalogues/{catalogue}")["stock"]}
    moved = sql(api.database, "SELECT stock, sum(change) FROM movements GROUP BY stock HAVING sum(change) <> 0")
    expected = Counter({TINY["stock"][0]["id"]: BOARDS})
    committed = sql(api.database, "SELECT id FROM jobs WHERE committed_at IS NOT NULL").split()
    for job_id in committed:
        path = f"/v1/jobs/{job_id}"
        cut, patterns = api.get(path)["committed"], api.get(f"{path}/plan")["patterns"]
        expected.update(api.call("POST", f"{path}/commit", cut).json["changes"]["offcuts"])
        for layout in cut["patterns"]:
            expected[patterns[layout["index"]]["stock"]] -= layout["count"]
    recorded = {stock: int(count) for stock, count in (line.split("|") for line in moved.splitlines())}
    wrong = {
        stock
        for stock in {*held, *recorded, *expected}
        if not held.get(stock, 0) == recorded.get(stock, 0) == expected[stock]
    }
    return {"miscounted": len(wrong), "committed": len(committed)}


def run(jobs: int, faults: int, seed: int) -> dict[str, int]:
    draw, postgres = random.Random(seed), Postgres()
    url, flags = postgres.new_database(), ("--lease-seconds", LEASE_SECONDS, "--drain-seconds", 0)
    relay = Relay(postgres.socket)
    relayed = relay.url(database_name(url))
    apis = [Instance(url, "serve", "--workers", 0, *flags), Instance(relayed, "serve", "--workers", 1, *flags)]
    instances = apis + [Instance(relayed, "worker", "--workers", 1, *flags) for _ in range(2)]
    try:
        for instance in instances:
            instance.ready()
        sql(url, AUDIT)
        catalogue = insist(apis, "POST", "/v1/catalogues", {"stock": [TINY["stock"][0] | {"quantity": BOARDS}]}).json[
            "id"
        ]
        stocked = {
            "catalogue": catalogue,
            "parts": TINY["parts"],
            "cutting": {"min_offcut": {"length": 10, "width": 10}},
        }
        orders = [long_job(draw.uniform(0.3, 1.5)) if draw.random() < 0.5 else stocked for _ in range(jobs)]
        accepted: list[str] = []
        clerks = ThreadPoolExecutor(4)

        def submit_all() -> None:
            for number, job in enumerate(orders):
                accepted.append(insist(apis, "POST", "/v1/jobs", job, Idempotency_Key=f"job-{number}").json["id"])
                if job is stocked:
                    clerks.submit(commit, apis, accepted[-1], number)
                time.sleep(faults / jobs)

        erp = threading.Thread(target=submit_all)
        erp.start()
        for _ in range(faults):
            time.sleep(draw.uniform(0.2, 1.5))
            disturb(postgres, relay, instances, draw)
        erp.join()
        assert len(accepted) == jobs, "not every job was accepted"
        wait_for(lambda: sql(url, "SELECT count(*) FROM pgmq.q_jobs") == "0", 60 + jobs)
        clerks.shutdown()
        return count_faults(apis[0].ready(), accepted) | count_stock(apis[0], catalogue)
    finally:
        for instance in instances:
            instance.kill()
        relay.close()
        postgres.close()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("jobs", 500), ("faults", 50), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    counts = run(**vars(parser.parse_args()))
    print(", ".join(f"{name} {count}" for name, count in counts.items()))
    sys.exit(any(counts[name] for name in FAULTS))
