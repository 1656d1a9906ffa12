"""Commits, undos and recuts at their edges: stock that has changed, other units, and requests that come twice."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from readers import pdf_text
from shop import BOARD, RULES, Shop

from harness import example, sql

ROLL = {"id": "roll", "kind": "roll", "length": 1000, "width": 500}
NO_OFFCUTS = {"cutting": {}}


def recut(api, job):
    return api.call("POST", f"{job}/recut", {"parts": [{"id": "top"}]}, Prefer="wait=30")


def test_an_offcut_is_booked_with_its_raw_edges(api):
    shop = Shop(api, {"id": "b", "length": 2800, "width": 2070, "quantity": 10, "trim": 15})
    rules = {"kerf": 4, "first_cut": "rip", "min_offcut": {"length": 500, "width": 800}}
    job = shop.job(1000, 700, 1, cutting=rules)
    # As version 0.2.0 stored the plan: with the usable part alone.
    plan = api.get(f"{job}/plan")
    plan["remnants"] = [{"id": "old", "length": 2770, "width": 1336, "quantity": 1, "use_first": True}]
    sql(api.database, f"UPDATE plans SET document = '{json.dumps(plan)}'")
    shop.commit(job)
    trim = {"left": 15, "right": 15, "bottom": 0, "top": 15}
    assert shop.stock()["R1001"].items() >= {"length": 2800, "width": 1351, "trim": trim}.items()
    assert "Offcut R1001\n2800 × 1351 mm" in pdf_text(api.call("GET", f"{job}/labels.pdf").body)


@pytest.mark.parametrize(
    ("entry", "lengths"),
    [(ROLL, (400, 600)), ({"id": "rem", "length": 1000, "width": 500, "quantity": 2, "use_first": True}, (1000, 1000))],
)
def test_two_undos_return_all_that_two_commits_took(api, entry, lengths):
    shop = Shop(api, entry)
    before, jobs = shop.counts(), [shop.job(length, 500, 1, **NO_OFFCUTS) for length in lengths]
    assert {shop.commit(job, method).status for method in ("POST", "DELETE") for job in jobs} == {200}
    assert shop.counts() == before


def test_an_undo_returns_boards_to_a_deleted_entry_but_not_to_another_board(api):
    shop = Shop(api, BOARD | {"quantity": 5})
    job = shop.job(2000)
    shop.commit(job)
    shop.change("PUT", "/stock/board", BOARD | {"material": "glass"})
    refusal = shop.commit(job, "DELETE")
    assert refusal.status == 409 and "board has changed its material" in refusal.json["detail"]
    shop.change("DELETE", "/stock/board")
    assert shop.commit(job, "DELETE").status == 200 and shop.counts() == {"board": 2}


def test_an_undo_takes_back_one_piece_of_an_offcut(api):
    shop = Shop(api, BOARD)
    job = shop.job(quantity=1)
    shop.commit(job)
    shop.change("PATCH", "/stock/R1001", {"change": 3})
    assert shop.commit(job, "DELETE").status == 200 and shop.counts() == {"board": 2, "R1001": 3}


def test_an_offcut_never_gets_the_id_of_a_remnant_that_was_used(api):
    shop = Shop(api, BOARD, {"id": "R1001", "length": 300, "width": 300, "quantity": 1, "cost": 1, "use_first": True})
    small, large = shop.job(300, 300, 1), shop.job(quantity=1)
    shop.commit(small)
    assert shop.commit(large).json["changes"]["offcuts"] == ["R1002"]


@pytest.mark.parametrize("edit", [{"thickness": 25}, {"trim": 50}, {"defects": [dict(x=9, y=9, length=5, width=5)]}])
def test_a_board_that_has_been_edited_is_not_taken(api, edit):
    shop = Shop(api, BOARD)
    job = shop.job()
    shop.change("PUT", "/stock/board", BOARD | edit)
    refusal = shop.commit(job)
    assert refusal.status == 409 and f"changed its {next(iter(edit))}" in refusal.json["detail"]


def test_a_commit_refuses_a_body_that_it_does_not_understand(api):
    shop = Shop(api, BOARD)
    path = f"{shop.job()}/commit"
    assert [api.call("POST", path, body).status for body in ({"point": 0}, [1], b"{")] == [422, 422, 400]
    assert shop.counts() == {"board": 2} and api.call("POST", path, {}).status == 200


def test_a_commit_that_comes_again_after_its_undo_changes_nothing(api):
    shop = Shop(api, BOARD)
    job = shop.job()
    first = api.call("POST", f"{job}/commit", Idempotency_Key="7")
    shop.commit(job, "DELETE")
    again = api.call("POST", f"{job}/commit", Idempotency_Key="7")
    assert again.json["changes"] == first.json["changes"] and again.headers["Idempotent-Replayed"] == "true"
    assert again.json["committed_at"] is None and shop.counts() == {"board": 2}


def test_a_job_remembers_its_committed_point_in_every_export(api):
    job = api.solve(example("setups") | {"solver": {"iterations": 4}})
    own, point = api.get(f"{job}/plan"), api.get(f"{job}/plan?point=0")
    assert api.get(job)["committed_point"] is None and own["metrics"]["sheets"] != point["metrics"]["sheets"]
    api.call("POST", f"{job}/commit?point=0")
    for status in (api.get(job), *api.get("/v1/jobs")["items"]):
        assert (status["committed_point"], status["committed_metrics"]) == (0, point["metrics"])
    for name in ("plan.svg", "plan.dxf", "plan.csv", "steps"):
        assert api.call("GET", f"{job}/{name}").body == api.call("GET", f"{job}/{name}?point=0").body
    assert api.get(f"{job}/plan") == own
    assert api.call("DELETE", f"{job}/commit").json["committed_point"] is None


def test_a_jobs_input_posted_again_warns_that_it_has_no_catalogue(api):
    shop = Shop(api, BOARD)
    copy = api.get(f"{shop.job()}/input")
    (warning,) = api.get(api.solve(copy))["warnings"]
    assert "no catalogue" in warning["detail"]
    assert api.get(api.solve(copy | {"catalogue": shop.id, "stock": []}))["warnings"] == []


def test_a_recut_drops_the_rules_of_a_roll_that_has_ended(api):
    shop = Shop(api, BOARD, ROLL | {"material": "Film", "cost": 1})
    parts = [{"id": "top", "length": 500, "width": 500}, {"id": "r", "length": 1000, "width": 500, "material": "Film"}]
    job = api.solve({"catalogue": shop.id, "parts": parts, "cutting": {"max_lanes": 3}})
    shop.commit(job)
    assert recut(api, job).json["status"] == "succeeded"


def test_a_job_and_its_recuts_share_its_own_stock(api):
    job = api.solve({"stock": [BOARD], "parts": [{"id": "top", "length": 2000, "width": 1000}]})
    second, third = (recut(api, job).headers["Location"] for _ in range(2))
    assert [api.call("POST", f"{path}/commit").status for path in (job, second, third)] == [200, 200, 409]
    api.call("DELETE", job)
    assert recut(api, third).json["error"]["code"] == "shortage"
    api.call("DELETE", f"{second}/commit")
    assert api.call("POST", f"{third}/commit").status == 200
    for left in api.get("/v1/jobs")["items"]:
        api.call("DELETE", f"/v1/jobs/{left['id']}")
    assert sql(api.database, "SELECT count(*) FROM own_stock_used") == "0"


def test_an_offcut_keeps_its_size_through_a_catalogue_in_inches(api):
    shop = Shop(api, {"id": "b", "length": 96, "width": 48, "quantity": 1}, unit="in")
    parts = [{"id": "top", "length": 700, "width": 500}, {"id": "big", "length": 2438.4, "width": 715.2}]
    job = api.solve({"catalogue": shop.id, "parts": parts, "cutting": RULES["cutting"] | {"kerf": 4}})
    shop.commit(job)
    again = recut(api, job).json
    assert [pattern["stock"] for pattern in again["plan"]["patterns"]] == ["R1001"] and again["warnings"] == []


def test_no_dust_of_a_roll_stays_or_blocks_a_job(api):
    shop = Shop(api, ROLL)
    shop.commit(shop.job(39.370078, 10, 1, unit="in", **NO_OFFCUTS))
    assert shop.counts() == {}
    dusty = Shop(api, BOARD, ROLL | {"length": 0.000019, "material": "Film", "cost": 1})
    assert dusty.commit(dusty.job(10, 10, 1, unit="in")).status == 200


def test_a_thousand_rounded_sizes_give_a_few_warnings_and_a_count(api):
    shop = Shop(api, *({"id": f"s{n}", "length": 1000 + n, "width": 900, "quantity": 1} for n in range(1000)))
    warnings = api.get(shop.job(20, 20, 1, unit="in", solver={"iterations": 1}))["warnings"]
    assert len(warnings) == 4 and warnings[-1]["detail"].startswith("and 997 more")


def test_the_same_key_at_the_same_time_commits_once(api):
    shop = Shop(api, BOARD)
    path = f"{shop.job()}/commit"
    with ThreadPoolExecutor(6) as pool:
        replies = list(pool.map(lambda _: api.call("POST", path, Idempotency_Key="7"), range(6)))
    assert [reply.status for reply in replies] == [200] * 6 and shop.counts() == {"board": 0, "R1001": 1, "R1002": 1}
