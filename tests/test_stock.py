"""A catalogue's counts stay true through commits, counts and uploads."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from readers import pdf_text
from shop import BOARD, RULES, Shop

from harness import TINY, example, sql, wait_for


@pytest.fixture
def shop(api):
    return Shop(api, BOARD)


def test_a_commit_takes_the_boards_and_racks_the_offcuts_once(shop):
    job = shop.job()
    first, again = shop.commit(job), shop.commit(job)
    assert (first.status, again.json) == (200, first.json) and first.json["committed_at"]
    assert shop.counts() == {"board": 0, "R1001": 1, "R1002": 1} and shop.moved() == Counter(shop.counts())
    assert shop.stock()["R1001"].items() >= {"length": 800, "width": 1000, "cost": 16, "use_first": True}.items()
    assert "Offcut R1002" in pdf_text(shop.api.call("GET", f"{job}/labels.pdf").body)
    assert [shop.commit(job, "DELETE").status for _ in range(2)] == [200, 200]
    assert shop.counts() == {"board": 2} and +shop.moved() == Counter(board=2)


def test_of_jobs_that_race_for_the_last_boards_one_wins(shop):
    jobs = [shop.job() for _ in range(6)]
    with ThreadPoolExecutor(12) as pool:
        replies = list(pool.map(shop.commit, jobs * 2))
    assert Counter(reply.status for reply in replies) == {200: 2, 409: 10}
    assert all("board has 0 left" in reply.json["detail"] for reply in replies if reply.status == 409)
    assert shop.counts() == {"board": 0, "R1001": 1, "R1002": 1}


def test_a_recut_uses_an_offcut_which_then_blocks_the_undo(api):
    shop = Shop(api, BOARD | {"quantity": 9})
    parts = [{"id": "top", "length": 900, "width": 1000}, {"id": "lid", "length": 300, "width": 1000}]
    job = api.solve({"name": "Chest", "catalogue": shop.id, "parts": parts} | RULES)
    shop.commit(job)
    recut = api.call("POST", f"{job}/recut", {"parts": [{"id": "lid", "quantity": 2}]}, Prefer="wait=30").json
    assert job.endswith(recut["recut_of"]) and [pattern["stock"] for pattern in recut["plan"]["patterns"]] == ["R1001"]
    second = f"/v1/jobs/{recut['id']}"
    shop.commit(second)
    assert shop.counts() == {"board": 8, "R1002": 1}
    refusal = shop.commit(job, "DELETE")
    assert refusal.status == 409 and "R1001" in refusal.json["detail"]
    assert [shop.commit(path, "DELETE").status for path in (second, job)] == [200, 200]
    assert shop.counts() == {"board": 9}
    faults = api.call("POST", f"{job}/recut", {"parts": [{"id": "leg"}, {"id": "lid", "quantity": 0}]}).json["errors"]
    assert [fault["pointer"] for fault in faults] == ["/parts/0/id", "/parts/1/quantity"]


def test_a_recut_keeps_a_group_only_when_it_is_whole(api):
    job = api.solve(example("wardrobe") | {"solver": {"iterations": 2}})
    for ids, groups in ((["front-low"], 0), (["front-low", "front-middle", "front-top"], 1)):
        recut = api.call("POST", f"{job}/recut", {"parts": [{"id": id} for id in ids]})
        assert len(api.get(f"{recut.headers['Location']}/input").get("groups", [])) == groups


def test_rolls_and_bars_leave_a_catalogue_of_another_unit(api):
    roll = {"id": "film", "kind": "roll", "material": "Film", "width": 1, "length": 50}
    shop = Shop(api, roll, {"id": "rail", "kind": "bar", "material": "Steel", "length": 6, "quantity": 3}, unit="m")
    parts = [
        {"id": "wrap", "material": "Film", "length": 1250, "width": 1000, "quantity": 10},
        {"id": "rod", "material": "Steel", "length": 2000, "quantity": 2},
    ]
    job = api.solve({"catalogue": shop.id, "parts": parts} | RULES)
    assert shop.commit(job).status == 200
    assert shop.counts() == {"film": 37.5, "rail": 2, "R1001": 1}
    assert shop.stock()["R1001"].items() >= {"kind": "bar", "length": 2}.items()
    (row,) = api.get("/v1/reports/trim-loss?committed=true&unit=m")["items"]
    assert (row["bars"], row["bar_length"], row["bar_waste_length"], row["stock_area"]) == (1, 6, 2, 12.5)
    shop.commit(job, "DELETE")
    assert shop.counts() == {"film": 50, "rail": 3}


def test_a_jobs_own_stock_does_not_leave_the_catalogue(shop):
    job = shop.job(quantity=3, stock=[BOARD | {"id": "customer's", "quantity": 1}])
    assert shop.commit(job).json["changes"]["taken"] == [{"stock": "board", "quantity": 2}]


def test_stock_that_has_changed_its_size_is_not_taken(shop):
    job = shop.job()
    shop.api.call("PUT", shop.path, {"stock": [BOARD | {"length": 1100}]})
    assert "changed its size" in shop.commit(job).json["detail"]


def test_entries_are_counted_topped_up_and_removed(shop):
    def patch(body, entry="board"):
        return shop.api.call("PATCH", f"{shop.path}/stock/{entry}", body).status

    assert [patch({"change": 10}), patch({"change": -5})] == [200, 200] and shop.counts() == {"board": 7}
    assert patch({"quantity": 3}) == 200 and shop.moved() == {"board": 3}
    refused = [
        patch({"change": -4}),
        patch({"quantity": 1.5}),
        patch({}),
        patch({"cost": 1}),
        patch({"change": 1}, "x"),
    ]
    assert refused == [409, 422, 422, 422, 404]
    assert shop.api.call("DELETE", f"{shop.path}/stock/board").status == 204
    assert shop.counts() == {} and shop.moved() == {"board": 0}


def test_a_stale_upload_cannot_wipe_out_a_commit(shop):
    read = shop.api.call("GET", shop.path)
    shop.commit(shop.job())
    stale = {"If_Match": read.headers["ETag"]}
    writes = [
        ("PUT", "", read.json),
        ("PATCH", "/stock/board", {"change": 1}),
        ("DELETE", "/stock/board", None),
        ("DELETE", "", None),
    ]
    assert {shop.api.call(method, shop.path + tail, body, **stale).status for method, tail, body in writes} == {412}
    current = shop.api.call("GET", shop.path).headers["ETag"]
    assert shop.api.call("PUT", shop.path, read.json, If_Match=current).status == 200
    assert +shop.moved() == {"board": 2}


def test_deleting_and_retention_change_no_stock_and_keep_the_movements(api, start):
    shop = Shop(api, BOARD | {"quantity": 4})
    deleted, expired = shop.job(), shop.job()
    for job in (deleted, expired):
        shop.commit(job)
    before = shop.counts(), shop.moved()
    api.call("DELETE", deleted)
    sql(api.database, "UPDATE jobs SET finished_at = now() - interval '9 days'")
    start("worker", "--retention-days", 1)
    wait_for(lambda: api.call("GET", expired).status == 404)
    assert (shop.counts(), shop.moved()) == before and before[0]["board"] == 0


def test_the_report_counts_committed_plans_and_never_area_as_money(shop):
    tries = [shop.job() for _ in range(3)]
    shop.commit(tries[0])
    shop.api.solve(TINY)
    (every,), (committed,) = (
        shop.api.get(f"/v1/reports/trim-loss{query}")["items"] for query in ("", "?committed=true")
    )
    assert (every["sheets"], every["cost"], every["unpriced_jobs"]) == (8, 240, 1)
    assert (committed["sheets"], committed["cost"], committed["offcut_cost"]) == (2, 80, 32)


def test_a_point_of_the_front_is_committed(api):
    job = example("setups")
    shop = Shop(api, job.pop("stock")[0] | {"quantity": 1000})
    path = api.solve(job | {"catalogue": shop.id, "solver": {"iterations": 4}})
    sheets = api.get(f"{path}/plan?point=0")["metrics"]["sheets"]
    statuses = [api.call("POST", f"{path}/commit{query}").status for query in ("?point=999", "?point=0", "")]
    assert statuses == [422, 200, 409] and shop.counts() == {"s1": 1000 - sheets}


def test_jobs_are_found_by_name_or_order(shop):
    kitchen = shop.job(name="Kitchen 50%")
    shop.api.solve(TINY | {"name": "Bath"})

    def found(query):
        return [f"/v1/jobs/{job['id']}" for job in shop.api.get(f"/v1/jobs?{query}")["items"]]

    assert found("name=KITCH") == found("name=%25") == found("order=a-17") == found("q=-17") == [kitchen]
    assert found("order=A-1") == []


def test_the_remnants_of_two_jobs_share_no_id(shop):
    first, second = ({remnant["id"] for remnant in shop.api.get(f"{shop.job()}/plan")["remnants"]} for _ in range(2))
    assert first and not first & second


def test_a_rack_of_thousands_is_used_first(api):
    remnants = [
        {
            "id": f"r{n}",
            "length": 400 + n * 37 % 900,
            "width": 200 + n * 53 % 500,
            "quantity": 1,
            "cost": 1,
            "use_first": True,
        }
        for n in range(4000)
    ]
    shop = Shop(api, BOARD, *remnants)
    job = shop.job(600, 300, 12, solver={"time_limit": 2})
    taken = [line["stock"] for line in shop.commit(job).json["changes"]["taken"]]
    assert "board" not in taken and not set(taken) & set(shop.counts())
