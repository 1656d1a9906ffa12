"""The sawyer's screen, on a tablet and with a second device beside it."""

import re

from browsing import choose, downloaded, look, press
from playwright.sync_api import expect
from shop import BOARD, Shop, book, id_of, replan

from harness import example, offcut

CUT = "This sheet is cut"
QUICK = {"solver": {"iterations": 1}}


def at_saw(device, job, width=768):
    return device(f"/saw/{id_of(job)}", width)


def desk(page):
    return page.get_by_role("region", name="Booking")


def cut_to_make(page):
    return page.get_by_role("region", name="Cut to make")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def answer(page, name):
    page.get_by_role("dialog").get_by_role("button", name=name, exact=True).click()
    expect(page.get_by_role("dialog")).to_have_count(0)


def scan(page, code):
    page.keyboard.type(f"{code}\n")


def lose_the_next_answer(page, path):
    def lose(route):
        if route.request.method == "GET":
            return route.fallback()
        route.fetch()
        route.abort()
        page.unroute(path)

    page.route(path, lose)


def test_a_sawyer_finds_the_job_and_steps_through_its_cuts(device, api):
    kitchen = example("kitchen") | QUICK
    shop = Shop(api, *(sheet | {"quantity": 20, "location": "Rack 3, left"} for sheet in kitchen.pop("stock")))
    kitchen["parts"][0]["barcode"] = "K-0042"
    job = api.solve(kitchen | {"catalogue": shop.id, "name": "Kitchen", "profile": "sliding"})
    book(api, job, 0)
    small = Shop(api, BOARD | {"quantity": 9})
    api.call("POST", f"{small.job(name='Held', profile='sliding', **QUICK)}/reservation")
    replan(api, small.job(name="Planned twice", profile="sliding", **QUICK))
    small.job(name="Panes", profile="glass", **QUICK)

    page = device("/saw", 768)
    names = page.get_by_role("list", name="To cut").locator("strong")
    expect(names).to_have_text(["Kitchen", "Held", "Panes", "Planned twice"])
    page.get_by_label("This saw").select_option("sliding")
    page.reload()
    expect(names).to_have_text(["Kitchen", "Held", "Planned twice"])
    expect(page.get_by_role("link", name="Kitchen")).to_contain_text(re.compile(r"1 of \d+ sheets cut"))
    look(page, "queue")
    scan(page, "top")
    expect(page.get_by_role("list", name="Found").locator("strong")).to_have_text(["Held", "Planned twice"])
    scan(page, "k-0042")
    expect(page.get_by_role("dialog")).to_have_accessible_name(re.compile(r"1\. "))
    look(page, "found")
    answer(page, "Close")

    expect(page.get_by_role("region", name="To pull")).to_contain_text("Rack 3, left")
    expect(cut_to_make(page)).to_contain_text("Cut 1 of")
    number = re.search(r"pattern=(\d+)", page.url)[1]
    (steps,) = api.get(f"{job}/steps?patterns={number}")["patterns"]
    expect(cut_to_make(page)).to_contain_text(re.compile(steps[0]["setting"], re.IGNORECASE))
    place, step = next((place, step) for place, step in enumerate(steps) if step["comes_off"])
    press(page, "Next cut")
    press(page, "Previous cut")
    for _ in range(place):
        page.keyboard.press("ArrowRight")
    page.reload()
    expect(cut_to_make(page)).to_contain_text(f"Fence {step['fence']} mm")
    expect(cut_to_make(page)).to_contain_text(step["comes_off"][0])
    look(page, "bench")
    for width, height in ((768, 950), (1024, 690)):
        page.set_viewport_size({"width": width, "height": height})
        for region in page.get_by_role("region").all():
            expect(region).to_be_in_viewport(ratio=0.99)

    # The scanner's Enter must not press the button that has the focus.
    button(page, CUT).focus()
    scan(page, "2")
    expect(page.get_by_role("dialog")).to_have_accessible_name(re.compile(r"^2\. "))
    scan(page, "no such")
    expect(page.get_by_role("dialog")).to_contain_text("No piece, offcut or stock")
    answer(page, "Close")
    assert len(api.get(f"{job}/bookings")["items"]) == 1
    press(page, "All layouts")
    look(page, "layouts")
    page.get_by_role("dialog").get_by_role("button", name="Pattern").last.click()
    expect(cut_to_make(page)).to_contain_text("Cut 1 of")
    page.go_back()
    expect(cut_to_make(page)).to_contain_text(f"Cut {place + 1} of")


def test_two_devices_book_each_sheet_once_and_keep_their_places(device, api):
    shop = Shop(api, BOARD | {"quantity": 9})
    job = shop.job(width=700, quantity=3, **QUICK)
    one, other = at_saw(device, job), at_saw(device, job, 1280)
    press(other, "Next cut")
    place = other.url
    button(one, CUT).dblclick(delay=150)
    expect(desk(one)).to_contain_text("New on the rack: R1001")
    expect(desk(one)).not_to_contain_text("Another device")
    expect(desk(other)).to_contain_text("Another device has booked Pattern 1, sheet 1 of 3.")
    expect(cut_to_make(other)).to_contain_text("Cut 2 of")
    assert other.url == place and shop.counts()["board"] == 8
    look(other, "booked-elsewhere")

    press(other, "Next sheet")
    lose_the_next_answer(other, "**/bookings")
    press(other, CUT)
    expect(desk(other)).to_contain_text("This is booked as cut.")
    other.reload()
    press(other, "Next sheet")
    assert shop.counts()["board"] == 7

    press(one, "Take back")
    press(other, CUT)
    expect(desk(other)).to_contain_text("All is cut")
    lose_the_next_answer(one, "**/bookings/*")
    press(one, "Take it back")
    expect(one.get_by_role("dialog")).to_contain_text("may or may not")
    answer(one, "Take it back")
    expect(desk(other)).to_contain_text("Another device has taken back Pattern 1, sheet 1 of 3.")
    assert [booking["sheets"][0]["sheet"] for booking in api.get(f"{job}/bookings")["items"]] == [1, 2]

    press(one, CUT)
    expect(button(one, "Next job")).to_be_visible()
    choose(one, "More", "Booked and reported")
    one.get_by_role("listitem").filter(has_text="sheet 2 of 3").get_by_role("button").click()
    answer(one, "Take it back")
    expect(desk(one)).to_contain_text("Taken back: Pattern 1, sheet 2 of 3.")
    assert shop.counts()["board"] == 7
    one.get_by_role("link", name="Jobs for this saw").click()
    # The screen that is left has a scanner too.
    expect(one.get_by_role("heading", name="At the saw")).to_be_visible()
    one.get_by_label("Scan or type a label").fill("r1005")
    one.keyboard.press("Enter")
    expect(one.get_by_role("dialog")).to_contain_text("This offcut came from Pattern 1, sheet 3 of 3.")


def test_broken_sheets_and_damaged_pieces_are_reported_once(device, api):
    shop = Shop(api, BOARD | {"quantity": 9})
    job = shop.job(**QUICK)
    page = at_saw(device, job)
    press(page, "Sheet broke")
    lose_the_next_answer(page, "**/spoil")
    press(page, "Write it off")
    expect(page.get_by_role("dialog")).to_contain_text("may or may not")
    answer(page, "Write it off")
    expect(desk(page)).to_contain_text("Reported: 1 sheet of board broken.")
    assert shop.counts() == {"board": 8}
    press(page, "Undo")
    expect(desk(page)).to_contain_text("No longer reported")

    press(page, "Piece damaged")
    look(page, "damaged")
    answer(page, "Book the sheet, and report it")
    press(page, "Labels")
    with page.expect_request("**/labels.pdf?patterns=1&sheets=*"):
        assert downloaded(page, "Print labels").startswith(b"%PDF")
    press(page, "Recut it")
    page.get_by_role("link", name="Go to the recut").click()
    press(page, CUT)
    expect(desk(page)).to_contain_text("All is cut")
    (top,) = api.get(f"{job}/account")["parts"]
    assert (top["cut"], top["spoiled"], top["owed"], shop.counts()["board"]) == (2, 1, 1, 7)


def test_the_button_is_live_only_where_the_booking_can_succeed(device, api):
    shop = Shop(api, BOARD | {"quantity": 1, "can_buy": True})
    job = shop.job(quantity=3, **QUICK)
    page = at_saw(device, job)
    expect(desk(page)).to_contain_text("You can cut this one")
    press(page, CUT)
    press(page, "Next sheet")
    expect(desk(page)).to_contain_text("Do not cut this: board has 0 left")
    expect(button(page, CUT)).to_be_disabled()
    look(page, "blocked")
    shop.change("PATCH", "/stock/board", {"change": 5})
    expect(button(page, CUT)).to_be_enabled()

    page.route("**/v1/**", lambda route: route.abort())
    newer = replan(api, job)
    expect(desk(page)).to_contain_text("No connection")
    expect(button(page, CUT)).to_be_disabled()
    page.unroute("**/v1/**")
    expect(desk(page)).to_contain_text("The rest has been planned again")
    book(api, newer, 0)
    expect(desk(page)).to_contain_text("A newer plan for the same pieces is being cut")
    expect(button(page, CUT)).to_be_disabled()
    page.get_by_role("link", name="Go to that plan").click()
    expect(page.get_by_text("1 of 2 sheets cut")).to_be_visible()
    api.call("DELETE", newer)
    expect(desk(page)).to_contain_text("This job has been deleted")
    expect(button(page, CUT)).to_be_disabled()


def test_a_revoked_key_is_said_beside_the_button(device, api, new_key, database):
    api.key = new_key("joinery")
    new_key("other")
    job = Shop(api, BOARD).job(**QUICK)
    page = device("/key")
    page.get_by_label("API key", exact=True).fill(api.key)
    press(page, "Use this key")
    expect(page.get_by_role("status")).to_contain_text("joinery")
    page.goto(f"{api.url}/#/saw/{id_of(job)}")
    expect(button(page, CUT)).to_be_enabled()
    listed = offcut("keys", "list", url=database).stdout.decode().splitlines()
    offcut("keys", "revoke", next(line for line in listed if "joinery" in line).split()[0], url=database)
    expect(desk(page)).to_contain_text("key is no longer valid")
    expect(button(page, CUT)).to_be_disabled()


def test_books_rolls_and_bars_in_inches_each_at_their_saw(device, api):
    stock = [
        {"id": "ply", "material": "Ply", "length": 96, "width": 48, "thickness": 0.75},
        {"id": "felt", "material": "Felt", "kind": "roll", "length": 2000, "width": 50},
        {"id": "rail", "material": "Rail", "kind": "bar", "length": 120},
    ]
    parts = [
        {"id": "top", "material": "Ply", "length": 90, "width": "40 5/8", "quantity": 4, "stack": "Trolley"},
        {"id": "pad", "material": "Felt", "length": 30, "width": 20, "quantity": 8},
        {"id": "leg", "material": "Rail", "length": "28 15/16", "quantity": 4},
    ]
    materials = {"Ply": {"saw": {"book_height": 2.25}}, "Rail": {"profile": "mitre"}}
    job = api.solve({"unit": "in", "stock": stock, "parts": parts, "materials": materials} | QUICK)
    page = at_saw(device, job)
    expect(page.get_by_role("region", name="Drawing")).to_contain_text("Trolley")
    expect(button(page, "This book of 3 is cut")).to_be_visible()
    look(page, "book")
    press(page, "Only one sheet is cut")
    press(page, "Next book")
    expect(page.get_by_role("region", name="To pull")).to_contain_text("sheets 2 to 4 of 4")
    press(page, "This book of 3 is cut")
    press(page, "Next run")
    expect(cut_to_make(page)).to_contain_text("Knife 20 in")
    look(page, "roll")
    press(page, "Roll tore")
    page.get_by_label("Length lost").fill("23 1/2")
    answer(page, "Write it off")
    assert api.get(f"{job}/account")["spoils"][0]["stock"] == [{"id": "felt", "quantity": 23.5}]
    press(page, "This run is cut")
    expect(button(page, "Next bar")).to_be_visible()

    page.get_by_role("link", name="Jobs for this saw").click()
    page.get_by_label("This saw").select_option("mitre")
    page.get_by_role("list", name="To cut").get_by_role("link").click()
    expect(page.get_by_text("0 of 1 bar cut", exact=True)).to_be_visible()
    page.keyboard.press("End")
    expect(cut_to_make(page)).to_contain_text("Fence 28 15/16 in")
    assert downloaded(page, "Labels").startswith(b"%PDF")
    press(page, "This bar is cut")
    expect(button(page, "Next job")).to_be_visible()
    assert not api.get(job)["partly_committed"]


def test_the_view_stays_on_its_plan_when_another_of_the_front_is_cut(device, api):
    job = api.solve(example("setups") | {"solver": {"iterations": 4}})
    page = at_saw(device, job)
    expect(page).to_have_url(re.compile("sheet=1"))
    own = api.get(f"{job}/plan")
    points = range(len(own["front"]))
    point = next(point for point in points if api.get(f"{job}/plan?point={point}")["patterns"] != own["patterns"])
    assert api.call("POST", f"{job}/bookings?point={point}", {"index": 0, "sheet": 0}).status == 201
    expect(desk(page)).to_contain_text("Another of this job’s plans is being cut")
    page.get_by_role("link", name="Go to that plan").click()
    expect(page).to_have_url(re.compile(f"point={point}"))
    press(page, CUT)
    expect(desk(page)).to_contain_text("This is booked as cut")
    assert api.get(job)["committed_point"] == point


def test_a_plan_that_a_later_replan_has_replaced_is_not_listed_but_its_labels_are_found(device, api):
    job = Shop(api, BOARD | {"quantity": 9}).job(quantity=4, **QUICK)
    book(api, job, 0)
    outdated = replan(api, job)
    book(api, job, 1)
    api.call("POST", f"{replan(api, outdated)}/commit")
    page = device("/saw", 768)
    expect(page.get_by_text("Nothing waits")).to_be_visible()
    scan(page, "R1001")
    expect(page.get_by_role("dialog")).to_contain_text("This offcut came from")
