"""Runs jobs through random kills, freezes and restarts, and counts the results that are lost, doubled or invalid."""

import argparse
import http.client
import random
import signal
import sys
import threading
import time

from harness import TINY, Doc, Instance, Postgres, long_job, sql, wait_for

LEASE_SECONDS = 2
# Every end of a job and every plan stored is written down, whoever writes it.
AUDIT = """
CREATE TABLE audit (job uuid, ended boolean, objective float8);
CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO audit VALUES (NEW.id, NEW.finished_at IS NOT NULL, (NEW.metrics->>'objective')::float8);
    RETURN NEW;
END $$;
CREATE TRIGGER audit AFTER UPDATE ON jobs FOR EACH ROW EXECUTE FUNCTION audit();
"""


def disturb(postgres: Postgres, instances: list[Instance], draw: random.Random) -> None:
    victim = draw.choice(instances)
    match draw.choices(["kill", "drain", "freeze", "restart", "crash", "drop"], [8, 2, 2, 1, 1, 2])[0]:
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
        case _:
            postgres.drop_connections()


def submit(apis: list[Instance], key: str, job: Doc) -> str:
    """As an ERP would: the same request under the same key, until it is accepted."""

    def attempt() -> str | None:
        try:
            reply = random.choice(apis).call("POST", "/v1/jobs", job, Idempotency_Key=key)
        except (OSError, http.client.HTTPException):
            return None
        assert reply.status in (202, 503), reply.body
        return str(reply.json["id"]) if reply.status == 202 else None

    return wait_for(attempt, 120)


def count_faults(api: Instance, accepted: dict[str, Doc]) -> dict[str, int]:
    def count(query: str) -> int:
        return int(sql(api.database, f"SELECT count(*) FROM ({query}) AS found"))

    def is_valid(job_id: str) -> bool:
        plan = api.get(f"/v1/jobs/{job_id}/plan")
        return api.call("POST", "/v1/checks", {"job": accepted[job_id], "plan": plan}).status == 200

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


def run(jobs: int, faults: int, seed: int) -> dict[str, int]:
    draw, postgres = random.Random(seed), Postgres()
    url, flags = postgres.new_database(), ("--lease-seconds", LEASE_SECONDS, "--drain-seconds", 0)
    apis = [Instance(url, "serve", "--workers", workers, *flags) for workers in (0, 1)]
    instances = apis + [Instance(url, "worker", "--workers", 1, *flags) for _ in range(2)]
    try:
        for instance in instances:
            instance.ready()
        sql(url, AUDIT)
        orders = [long_job(draw.uniform(0.3, 1.5)) if draw.random() < 0.5 else TINY for _ in range(jobs)]
        accepted: dict[str, Doc] = {}

        def submit_all() -> None:
            for number, job in enumerate(orders):
                accepted[submit(apis, f"job-{number}", job)] = job
                time.sleep(faults / jobs)

        erp = threading.Thread(target=submit_all)
        erp.start()
        for _ in range(faults):
            time.sleep(draw.uniform(0.2, 1.5))
            disturb(postgres, instances, draw)
        erp.join()
        assert len(accepted) == jobs, "not every job was accepted"
        wait_for(lambda: sql(url, "SELECT count(*) FROM pgmq.q_jobs") == "0", 60 + jobs)
        return count_faults(apis[0].ready(), accepted)
    finally:
        for instance in instances:
            instance.kill()
        postgres.close()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("jobs", 500), ("faults", 50), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    counts = run(**vars(parser.parse_args()))
    print(", ".join(f"{name} {count}" for name, count in counts.items()))
    sys.exit(any(counts[name] for name in ("lost", "doubled", "invalid")))
