"""The service against its own OpenAPI document, with tools that know nothing else of it."""

import importlib
import os
import subprocess
import sys
from pathlib import Path

from harness import ROOT, TINY

TOOLS = Path(sys.executable).parent


def test_no_reply_departs_from_the_specification(start, tmp_path):
    api = start("serve", "--workers", 1)
    api.solve(TINY)
    checks = "not_a_server_error,status_code_conformance,content_type_conformance"
    checks += ",response_headers_conformance,response_schema_conformance"
    command = [
        TOOLS / "schemathesis",
        "run",
        f"{api.url}/openapi.json",
        "--checks",
        checks,
        "--max-examples",
        "15",
        "--seed",
        "1",
    ]
    done = subprocess.run(
        [*command, "--suppress-health-check", "all"], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout[-8000:]


def test_a_generated_client_submits_a_job_and_reads_its_plan(api, tmp_path, monkeypatch):
    command = [TOOLS / "openapi-python-client", "generate", "--meta", "none", "--path", ROOT / "openapi/openapi.json"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PATH": f"{TOOLS}:{os.environ['PATH']}"}, check=True)
    monkeypatch.syspath_prepend(tmp_path)
    package, models, submit_job, get_plan = (
        importlib.import_module(f"offcut_client{name}")
        for name in ("", ".models", ".api.jobs.submit_job", ".api.plans.get_plan")
    )
    client = package.Client(base_url=api.url)
    job = models.Job(
        stock=[models.Stock(id="s", length=100, width=100)],
        parts=[models.Part(id="a", length=50, width="5 cm", quantity=5)],
    )
    submitted = submit_job.sync(client=client, body=job, prefer="wait=60")
    plan = get_plan.sync(client=client, id=submitted.id)
    assert plan.metrics.sheets == 2 and plan.patterns[0].placements[0].part == "a"


def test_the_schema_and_the_reader_know_the_same_fields(api):
    schemas, unknown = api.get("/openapi.json")["components"]["schemas"], {"###": 1}
    job = unknown | {"parts": [unknown], "stock": [unknown], "cutting": unknown, "goal": unknown, "solver": unknown}
    details = {fault["pointer"]: fault["detail"] for fault in api.call("POST", "/v1/jobs", job).json["errors"]}
    places = {
        "Job": "",
        "Part": "/parts/0",
        "Stock": "/stock/0",
        "Cutting": "/cutting",
        "Goal": "/goal",
        "SolverOptions": "/solver",
    }
    for name, place in places.items():
        assert set(details[f"{place}/###"].split("here are ")[1].split(", ")) == set(schemas[name]["properties"])
