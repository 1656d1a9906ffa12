"""What a release has stored opens whole in every later one. Never edit a dump; add one for each new format."""

import json

import pytest

from harness import ROOT, sql


@pytest.mark.parametrize("dump", sorted((ROOT / "tests/fixtures").glob("*.sql")), ids=lambda path: path.stem)
def test_a_dump_migrates_and_reads_whole(dump, database, start):
    sql(database, dump.read_text())
    stored = json.loads(
        sql(
            database,
            "SELECT json_object_agg(job_id, document) FROM plans JOIN jobs ON id = job_id WHERE status = 'succeeded'",
        )
    )
    api = start("serve", "--workers", 0)
    api.key = dump.with_suffix(".key").read_text().strip()
    assert sql(database, "SELECT DISTINCT scope FROM api_keys WHERE origins = '{}'") == "all"
    jobs = api.get("/v1/jobs")["items"]
    assert {job["status"] for job in jobs} == {"queued", "running", "succeeded", "failed", "cancelled"} and len(
        stored
    ) >= 7
    for job_id, plan in stored.items():
        path = f"/v1/jobs/{job_id}"
        assert api.get(f"{path}/plan") == plan
        assert api.call("POST", "/v1/checks", {"job": api.get(f"{path}/input"), "plan": plan}).status == 200
        assert {api.call("GET", f"{path}/plan.{kind}").status for kind in ("svg", "pdf", "dxf", "csv", "xlsx")} == {200}
        assert {api.call("GET", f"{path}/{name}").status for name in ("steps", "labels.pdf")} == {200}
    (catalogue,) = api.get("/v1/catalogues")["items"]
    assert len(api.get("/v1/jobs?order=1042")["items"]) == 1
    for job in (job for job in jobs if job["committed_at"]):
        path = f"/v1/jobs/{job['id']}"
        sheets = [batch["count"] for booking in api.get(f"{path}/bookings")["items"] for batch in booking["sheets"]]
        assert sum(sheets) == sum(layout.get("count", 1) for layouts in job["committed"].values() for layout in layouts)
        parts = api.get(f"{path}/account")["parts"]
        assert any(part["cut"] for part in parts) and (
            job["partly_committed"] or not any(part["owed"] for part in parts)
        )
    reserved = [job["id"] for job in jobs if job["reserved_at"]]
    holders = {job for need in api.get(f"/v1/catalogues/{catalogue['id']}/needs")["items"] for job in need["jobs"]}
    assert holders == set(reserved) and len(reserved) == (dump.stem >= "0.4.0")
    for job in (job for job in jobs if job["committed_at"]):
        assert api.call("DELETE", f"/v1/jobs/{job['id']}/commit").status == 200
    assert sum(row["jobs"] for row in api.get("/v1/reports/trim-loss")["items"]) == len(stored)

    start("worker")
    path = api.solve({"catalogue": catalogue["id"], "parts": [{"id": "a", "length": 5, "width": 5}]})
    assert api.call("POST", f"{path}/commit").status == 200
    for job in (job for job in jobs if job["finished_at"] is None):
        api.call("POST", f"/v1/jobs/{job['id']}/stop")
        assert api.ended(f"/v1/jobs/{job['id']}")["status"] == "succeeded"


def test_the_templates_and_narrow_keys_of_format_4_keep_their_meaning(database, start):
    dump = ROOT / "tests/fixtures/0.4.0.sql"
    sql(database, dump.read_text())
    api = start("serve", "--workers", 0)
    api.key = dump.with_suffix(".key").read_text().strip()
    parts = api.call("POST", "/v1/imports?template=site", b"Length,T8,T12\n1500,4,7\n").json["parts"]
    assert [(part["material"], part["quantity"]) for part in parts] == [("T8", 4), ("T12", 7)]
    api.call("PUT", "/v1/profiles/shop", {"prices": {"markup": 10}})
    basket = {
        "catalogue": api.get("/v1/catalogues")["items"][0]["id"],
        "profile": "shop",
        "parts": [{"id": "a", "length": 500, "width": 300}],
    }
    api.key = dump.with_suffix(".quote-key").read_text().strip()
    assert api.call("GET", "/v1/jobs").status == 403
    quote = api.call("POST", "/v1/quotes", basket, Origin="https://shop.example")
    assert quote.json["total"] > 0 and quote.headers["Access-Control-Allow-Origin"] == "https://shop.example"


def test_the_commits_of_format_2_keep_their_meaning(database, start):
    """Each job of the dump is named for what it shows, and its metadata holds a NUL."""
    sql(database, (ROOT / "tests/fixtures/commits/0.2.0.sql").read_text())
    api = start()
    jobs = {job["name"]: job for job in api.get("/v1/jobs")["items"]}
    paths = {name: f"/v1/jobs/{job['id']}" for name, job in jobs.items()}
    assert jobs["Point"]["committed_point"] == 0
    assert jobs["Überbau"]["committed"]["patterns"] == [{"index": 0, "count": 1}]
    assert not any(job["partly_committed"] for job in jobs.values())
    assert jobs["Point"]["committed_metrics"] == api.get(f"{paths['Point']}/plan?point=0")["metrics"]
    assert [job["name"] for job in api.get("/v1/jobs?q=%C3%BCberbau")["items"]] == ["Überbau"]
    rows = {row["key"]: row for row in api.get("/v1/reports/trim-loss?committed=true&by=stock")["items"]}
    assert (rows["board"]["new_sheets"], rows["spare"]["sheets"], rows["spare"]["new_sheets"]) == (1, 1, 0)
    recut = api.call("POST", f"{paths['Own stock']}/recut", {"parts": [{"id": "a"}]}, Prefer="wait=30")
    assert recut.json["error"]["code"] == "shortage"

    catalogue = f"/v1/catalogues/{jobs['Überbau']['catalogue']}"
    assert api.call("DELETE", f"{catalogue}/stock/board").status == 204
    assert {api.call("DELETE", f"{paths[name]}/commit").status for name in ("Überbau", "Remnant")} == {200}
    assert {entry["id"]: entry["quantity"] for entry in api.get(catalogue)["stock"]} == {"board": 1, "spare": 1}
    api.call("POST", f"{paths['Überbau']}/commit")
    assert (2800, 1351) in {(entry["length"], entry["width"]) for entry in api.get(catalogue)["stock"]}
