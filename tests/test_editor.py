"""Changing a plan on the page, by mouse, finger and keys."""

import re
from collections import Counter

import pytest
from browsing import press
from playwright.sync_api import expect
from shop import BOARD, Shop, pieces_of, sheets

from harness import example

SMALL = {"id": "small", "length": 400, "width": 300, "rotate": True}
LARGE = {"id": "large", "length": 1000, "width": 600}


def pattern(*places, count=1):
    return {"stock": "board", "count": count, "placements": [{"part": id, "x": x, "y": y} for id, x, y in places]}


def open_editor(page, api, *patterns, parts=(SMALL, LARGE), board=BOARD, **more):
    pieces = pieces_of({"patterns": list(patterns), "runs": []})
    parts = [part | {"quantity": pieces[part["id"]]} for part in parts]
    job = {"stock": [board | {"quantity": 9}], "parts": parts, "cutting": {"kerf": 4}, "keep": {"patterns": patterns}}
    page.set_viewport_size({"width": 1280, "height": 1000})
    page.goto(f"{api.url}/#{api.solve(job | more).removeprefix('/v1')}/edit")
    expect(page.get_by_label("Totals")).to_contain_text("Waste")


def piece(page, name, number=1):
    return page.get_by_role("region", name=f"Pattern {number}", exact=True).get_by_role("button", name=name).first


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def point(page, number, x, y):
    """Of a board of 2000 by 1000."""
    box = page.locator(".sheet").nth(number - 1).bounding_box()
    return box["x"] + box["width"] * x / 2000, box["y"] + box["height"] * (1 - y / 1000)


def drag(page, start, end, lets_go=True):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    if lets_go:
        page.mouse.up()


def shown_job(page):
    expect(page.get_by_role("button", name="Print plan (PDF)")).to_be_visible()
    return "/v1" + re.search(r"/jobs/[\w-]+", page.url)[0]


def result(page, api, button="Keep it as it is"):
    press(page, button)
    patterns = api.get(f"{shown_job(page)}/plan")["patterns"]
    return [(one["count"], sorted((at["part"], at["x"], at["y"]) for at in one["placements"])) for one in patterns]


def test_a_dragged_piece_snaps_and_the_saving_shows(page, api):
    open_editor(page, api, pattern(("large", 0, 0)), pattern(("small", 0, 0)))
    drag(page, middle(piece(page, "small", 2)), point(page, 1, 1260, 190))
    expect(page.get_by_label("Totals")).to_contain_text("Cost 40.00 −40.00")
    press(page, "Undo")
    expect(page.get_by_label("Totals")).to_contain_text("Cost 80.00")
    page.keyboard.press("Control+Y")
    page.reload()
    assert result(page, api) == [(1, [("large", 0, 0), ("small", 1004, 0)])]


@pytest.mark.parametrize(
    ("board", "x", "y", "reason"),
    [
        (BOARD, 1150, 500, "would lie on 1. small"),
        (BOARD | {"defects": [{"x": 1990, "y": 0, "length": 5, "width": 1000}]}, 1900, 300, "defect"),
    ],
)
def test_a_place_that_is_not_free_says_why(page, api, board, x, y, reason):
    open_editor(page, api, pattern(("small", 600, 350), ("small", 1200, 700)), pattern(("large", 0, 0)), board=board)
    page.mouse.click(*middle(piece(page, "large", 2)))
    press(page, "To the tray")
    page.get_by_role("group", name="Tray").get_by_role("button").click()
    expect(page.locator(".said")).to_contain_text("fits")
    page.mouse.click(*point(page, 1, x, y))
    expect(page.locator(".said")).to_contain_text(re.compile(f"cannot go there.*{reason}"))


def test_a_hole_that_no_cut_reaches_is_no_place(page, api):
    parts = [{"id": "flat", "length": 1200, "width": 400}, {"id": "tall", "length": 800, "width": 600}]
    pinwheel = pattern(("flat", 0, 0), ("tall", 1200, 0), ("flat", 800, 600))
    open_editor(page, api, pinwheel, pattern(("tall", 0, 0)), parts=parts, cutting={})
    drag(page, middle(piece(page, "tall", 2)), point(page, 1, 402, 702), lets_go=False)
    expect(page.locator(".board").first.locator(".place")).to_have_count(0)
    expect(page.locator(".ghost.refused")).to_be_visible()


def test_the_checker_has_the_last_word(page, api):
    rules = {"kerf": 4, "min_waste": 150}
    open_editor(page, api, pattern(("large", 0, 0)), pattern(("small", 0, 0)), cutting=rules)
    drag(page, middle(piece(page, "small", 2)), point(page, 1, 200, 760))
    page.mouse.click(*middle(piece(page, "small")))
    expect(page.locator(".board .fault").first).to_contain_text("The saw cannot cut this")
    press(page, "Keep it as it is")
    expect(page.get_by_role("alert")).to_contain_text("Mend the marked ones")


def test_keys_alone_turn_move_and_swap(page, api):
    open_editor(page, api, pattern(("large", 0, 0)), pattern(("small", 0, 0)))
    piece(page, "large").focus()
    for key in ("Enter", "r"):
        page.keyboard.press(key)
    expect(page.locator(".said")).to_contain_text("may not turn")
    page.keyboard.press("s")
    piece(page, "small", 2).focus()
    for key in ("Enter", "Enter", "r"):
        page.keyboard.press(key)
    expect(piece(page, "small")).to_have_accessible_name("1. small, 300 × 400")
    piece(page, "large", 2).focus()
    for key in ("Enter", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    assert result(page, api) == [(1, [("large", 304, 0), ("small", 0, 0)])]


def test_a_finger_taps_or_drags_and_one_sheet_of_many_changes(browser, api):
    page = browser.new_context(has_touch=True).new_page()
    open_editor(page, api, pattern(("large", 0, 0), count=3), pattern(("small", 0, 0), ("small", 404, 0)))
    piece(page, "small", 2).tap()
    page.touchscreen.tap(*point(page, 1, 1250, 150))
    expect(page.locator(".board h2")).to_contain_text(["Pattern 1a: 1 sheet", "Pattern 1b: 2 sheets", "Pattern 2"])
    piece(page, "small", 2).tap()
    finger = page.context.new_cdp_session(page)
    path = [middle(piece(page, "small", 2)), point(page, 1, 1500, 500), point(page, 1, 1790, 840)]
    for kind, (x, y) in zip(("touchStart", "touchMove", "touchMove"), path, strict=True):
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.get_by_label("Totals")).to_contain_text("−40.00")
    assert result(page, api) == [
        (1, [("large", 0, 0), ("small", 1004, 0), ("small", 1600, 700)]),
        (2, [("large", 0, 0)]),
    ]
    page.context.close()


def test_a_group_moves_and_turns_as_one_in_inches(page, api):
    parts = [{"id": id, "length": "15 1/16", "width": width, "rotate": True} for id, width in (("a", 5), ("b", 7))]
    more = {"unit": "in", "cutting": {"kerf": 0.125}, "groups": [{"id": "g", "parts": ["a", "b"], "along": "width"}]}
    board = BOARD | {"length": 96, "width": 48}
    open_editor(page, api, pattern(("a", 0, 0), ("b", 0, 5.125)), parts=parts, board=board, **more)
    piece(page, "Group g, 15 1/16 × 12 1/8").click()
    press(page, "Turn")
    assert result(page, api) == [(1, [("a", 7.125, 0), ("b", 0, 0)])]


def test_a_kitchen_is_edited_half_cut_and_rushed_and_the_stock_adds_up(page, api):
    kitchen = example("kitchen")
    shop = Shop(
        api, *(sheet | {"quantity": 20} for sheet in kitchen.pop("stock")), min_offcut={"length": 300, "width": 200}
    )
    first = api.solve(kitchen | {"catalogue": shop.id, "solver": {"iterations": 4}})
    page.goto(f"{api.url}/#{first.removeprefix('/v1')}")
    press(page, "Change the plan")
    page.get_by_label("Lock").first.check()
    taken_out = page.locator(".board").nth(1).locator(".piece").first
    taken_out.scroll_into_view_if_needed()
    drag(page, middle(taken_out), middle(page.get_by_role("group", name="Tray")))
    expect(page.get_by_label("Totals")).to_contain_text("in the tray")
    press(page, "Solve the rest")
    edited = shown_job(page)
    old, plan = (api.get(f"{job}/plan") for job in (first, edited))
    assert plan["patterns"][0]["placements"] == old["patterns"][0]["placements"]
    assert len(plan["patterns"][1]["placements"]) == len(old["patterns"][1]["placements"]) - 1

    total = plan["metrics"]["sheets"]
    for done in range(1, total // 2 + 1):
        press(page, "This sheet is cut")
        expect(page.get_by_role("heading", name=f"Cut so far: {done} of {total} sheets")).to_be_visible()
    press(page, "Add a rush order")
    for label, text in {"Name": "Plinth", "Length (mm)": "1200,5", "Width (mm)": "150", "Quantity": "3"}.items():
        page.get_by_role("dialog").get_by_label(label).fill(text)
    press(page, "Plan again")
    expect(page.get_by_text("Added: 3 × Plinth.")).to_be_visible()
    rushed = shown_job(page)
    press(page, "Commit")
    expect(page.get_by_role("heading", name="Committed on")).to_be_visible()

    cut = [plan["patterns"][one["index"]] | one for one in api.get(edited)["committed"]["patterns"]]
    cut += api.get(f"{rushed}/plan")["patterns"]
    ordered = {part["id"]: part["quantity"] for part in kitchen["parts"]}
    assert pieces_of({"patterns": cut, "runs": []}) == ordered | {"rush-1": 3}
    used = sum((Counter({one["stock"]: one["count"]}) for one in cut), Counter())
    boards = {id: count for id, count in shop.counts().items() if not id.startswith("R")}
    assert boards == {id: 20 - used[id] for id in boards}
    offcuts = sum(len(one["offcuts"]) * one["count"] for one in cut)
    assert len(shop.counts()) - len(boards) == offcuts - sum(id.startswith("R") for id in used)
    page.goto(f"{api.url}/#{edited.removeprefix('/v1')}")
    expect(page.get_by_role("alert")).to_contain_text("Do not cut this plan")
    page.get_by_role("link", name="Go to that job").click()
    expect(page).to_have_url(re.compile(rushed.removeprefix("/v1")))


def rush(page):
    press(page, "Add a rush order")
    for label, text in {"Name": "Door", "Length (mm)": "300", "Width (mm)": "200"}.items():
        page.get_by_role("dialog").get_by_label(label).fill(text)
    press(page, "Plan again")
    expect(page.get_by_text("Added: 1 × Door.")).to_be_visible()
    return shown_job(page)


def test_a_rush_order_survives_more_cutting_of_the_old_plan(page, api):
    job = Shop(api, BOARD | {"quantity": 9}).job(2000, quantity=4)
    page.goto(f"{api.url}/#{job.removeprefix('/v1')}")
    stale = rush(page)
    api.call("POST", f"{job}/commit", sheets(1))
    page.reload()
    press(page, "Plan its rest again, with the added parts")
    expect(page.get_by_text("where 3 were left")).to_be_visible()
    newest = shown_job(page)
    assert newest != stale and pieces_of(api.get(f"{newest}/plan")) == {"top": 3, "rush-1": 1}
    api.call("DELETE", f"{job}/commit")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("has been taken back since")
    page.get_by_role("link", name="the old plan").click()
    expect(page.get_by_role("link", name="Go to the newer plan")).to_have_attribute("href", f"#{newest[3:]}")


def test_a_device_follows_another_and_takes_back_only_what_it_has_seen(page, api):
    job = Shop(api, BOARD | {"quantity": 9}).job(2000, quantity=4)
    api.call("POST", f"{job}/commit", sheets(1))
    page.clock.install()
    page.goto(f"{api.url}/#{job.removeprefix('/v1')}")
    page.reload()
    expect(page.get_by_text("1 of 4 sheets cut")).to_be_visible()
    api.call("POST", f"{job}/commit", sheets(2))
    page.clock.fast_forward(10_000)
    expect(page.get_by_text("2 of 4 sheets cut")).to_be_visible()
    api.call("POST", f"{job}/commit", sheets(3))
    press(page, "Take back the last one")
    expect(page.get_by_text("nothing more is taken back")).to_be_visible()
    press(page, "Take back the last one")
    expect(page.get_by_text("Taken back: 1 sheet of pattern 1.")).to_be_visible()


def test_a_replan_of_a_chosen_point_is_compared_with_that_point(page, api):
    job = api.solve(example("setups") | {"solver": {"iterations": 4}})
    page.goto(f"{api.url}/#{job.removeprefix('/v1')}/edit?point=0")
    press(page, "Keep it as it is")
    expect(page.get_by_text("as before, and 0 new or changed")).to_be_visible()


def test_a_plan_whose_boards_have_gone_is_planned_again(page, api):
    shop = Shop(api, BOARD, BOARD | {"id": "dear", "cost": 90})
    job = shop.job()
    shop.change("PATCH", "/stock/board", {"quantity": 1})
    page.goto(f"{api.url}/#{job.removeprefix('/v1')}")
    press(page, "Plan again on today’s stock")
    expect(page.get_by_text("1 as before, and 1 new or changed")).to_be_visible()
