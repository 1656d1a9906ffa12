"""The stock screen: catalogues, entries, counts, deliveries, purchases and movements."""

import re

from browsing import choose, choose_file, downloaded, look, press
from playwright.sync_api import expect
from shop import BOARD, Shop

OAK = {"id": "Oak board", "material": "Oak", "length": 2800, "width": 2070, "thickness": 19, "quantity": 1}
OAK |= {"cost": 164, "location": "Rack A", "trim": 10}
FELT = {"id": "felt", "kind": "roll", "length": 100_000, "width": 1300, "cost": 0.005, "material": "Felt"}
STOCK_LIST = "id,length,width,quantity,cost\nboard,2000,1000,5,40\nply,2440,1220,3,30\n"


def field(page, label):
    return page.get_by_role("dialog").get_by_label(label, exact=True)


def fill(page, **fields):
    for label, value in fields.items():
        field(page, label.replace("_", " ")).fill(value)


def finish(page, button):
    press(page, button)
    expect(page.locator("dialog")).to_have_count(0)


def cells(page, title):
    return page.locator(f"td[data-title='{title}']")


def open_list(page, opener, text):
    press(page, opener)
    choose_file(page, "File of stock", text, "Workshop.csv")


def test_a_newcomer_makes_a_catalogue_by_hand(device, api):
    page = device("/stock", 390)
    expect(page.get_by_text("Keep count of your stock")).to_be_visible()
    look(page, "stock-none")
    press(page, "New catalogue")
    page.keyboard.type("Shed")
    page.keyboard.press("Enter")
    expect(page.get_by_text("No stock yet")).to_be_visible()

    press(page, "New entry")
    fill(page, Name="<b>ply", Length="2.800", Width="wide", Thickness="18,5", On_hand="2,5", Location="Loft")
    press(page, "Add the entry")
    expect(field(page, "Length")).to_be_focused()
    look(page, "stock-entry")
    press(page, "2800")
    press(page, "Add the entry")
    expect(field(page, "Width")).to_have_accessible_description(re.compile("“wide” is no size"))
    expect(field(page, "On hand")).to_have_accessible_description(re.compile("whole number"))
    fill(page, Width="122 cm", On_hand="3")
    page.get_by_text("Trim, defects and more").click()
    field(page, "Each edge has its own trim").check()
    press(page, "Add a defect")
    fill(page, **{"Trim, left": "12", "Defect 1: length": "50", "Defect 1: width": "40", "Defect 1: from left": "99"})
    finish(page, "Add the entry")
    expect(cells(page, "Name")).to_have_text("<b>ply")

    press(page, "New entry")
    fill(page, Name="<b>ply", Length="100", Width="100")
    press(page, "Add the entry")
    expect(page.get_by_text("The catalogue already has <b>ply.")).to_be_visible()
    finish(page, "Cancel")
    choose(page, "More", "Prices")
    fill(page, **{"<b>ply": "45,50"})
    finish(page, "Save")
    choose(page, "More", "Name and offcuts")
    fill(page, Catalogue_name="Barn", Keep_offcuts_from_length="60 cm")
    finish(page, "Save")
    expect(page.get_by_role("heading", name="Barn")).to_be_visible()
    [stored] = api.get("/v1/catalogues")["items"]
    [entry] = stored["stock"]
    assert stored["min_offcut"] == {"length": 600, "width": 200}
    assert [entry[name] for name in ("length", "width", "thickness", "quantity", "cost")] == [2800, 1220, 18.5, 3, 45.5]
    assert (entry["trim"]["left"], entry["defects"]) == (12, [{"x": 99, "y": 0, "length": 50, "width": 40}])


def test_a_planner_finds_stock_offcuts_purchases_and_movements(device, api):
    rail = {"id": "rail", "kind": "bar", "length": 6000, "quantity": 0, "cost": 12.5, "material": "Steel"}
    shop = Shop(api, BOARD | {"location": "Rack B"}, OAK | {"can_buy": True}, FELT, rail, name="Workshop")
    shop.commit(shop.job(solver={"iterations": 1}))
    parts = [{"id": "top", "length": 2400, "width": 1500, "quantity": 3, "material": "Oak"}]
    job = shop.job(parts=parts, name="Hall wardrobe", solver={"iterations": 1})
    api.call("POST", f"{job}/reservation")
    page = device("/stock")
    expect(cells(page, "On hand")).to_have_text(["0", "1", "100 m", "0"])
    expect(cells(page, "Free")).to_have_text(["0", "0 3 reserved", "100 m", "0"], use_inner_text=True)
    look(page, "stock")
    page.get_by_label("Find stock").fill("rack")
    expect(cells(page, "Location")).to_have_text(["Rack B", "Rack A"])
    page.get_by_label("Show").select_option("reserved")
    page.reload()
    expect(cells(page, "Size")).to_have_text([re.compile("19 mm thick")])

    press(page, "To buy (1)")
    expect(cells(page, "To buy")).to_have_text("2")
    expect(page.get_by_role("link", name="Hall wardrobe")).to_have_attribute("href", "#" + job.removeprefix("/v1"))
    look(page, "stock-buy")
    assert downloaded(page, "Download CSV") == api.call("GET", f"{shop.path}/needs?format=csv").body
    press(page, "Came in: Oak board")
    fill(page, Amount_that_came_in="2")
    finish(page, "Book it")
    expect(page.get_by_text("All that is reserved is on hand.")).to_be_visible()
    page.go_back()
    expect(page.get_by_label("Find stock")).to_have_value("rack")

    press(page, "Offcuts (2)")
    press(page, "Show all")
    expect(page.locator(".stock-rack strong")).to_have_text(["R1002", "R1001"])
    look(page, "stock-offcuts")
    press(page, "Movements")
    expect(cells(page, "Change").first).to_have_text("+2")
    expect(page.get_by_role("link", name="Cut", exact=True)).to_have_count(3)
    look(page, "stock-movements")
    shop.change("PATCH", "/stock/rail", {"change": 7})
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(cells(page, "Change").first).to_have_text("+7")


def test_counting_keeps_the_place_and_an_edit_wipes_out_no_commit(device, api):
    boards = [BOARD | {"id": f"b{n}", "length": 500 + n, "material": "Ply"} for n in range(40)]
    shop = Shop(api, BOARD, FELT | {"length": 100, "width": 24}, *boards, unit="in")
    page = device(f"/stock/{shop.id}")
    last = page.get_by_role("button", name="Count b39")
    last.focus()
    before = last.bounding_box()
    page.keyboard.press("Enter")
    for text, said in (("2,5", "no whole number"), ("1O", "no whole number"), ("2.000", "Which"), ("-1", "minus")):
        fill(page, On_hand_now=text)
        page.keyboard.press("Enter")
        expect(page.get_by_role("dialog")).to_contain_text(said)
    fill(page, On_hand_now="7")
    page.keyboard.press("Enter")
    expect(cells(page, "On hand").last).to_have_text("7")
    expect(last).to_be_focused()
    assert last.bounding_box() == before

    for way, text, said in (("came in", "12 1/2", "+12 1/2"), ("came in", "5'", "+60"), ("went out", "1/4", "−1/4")):
        press(page, "Count felt")
        press(page, way.capitalize())
        field(page, f"Amount that {way}").fill(text)
        finish(page, "Book it")
        expect(page.get_by_role("status")).to_contain_text(said)
    expect(cells(page, "Cost").nth(1)).to_have_text("0.005 per in")
    press(page, "Count b0")
    press(page, "Went out")
    fill(page, Amount_that_went_out="3")
    press(page, "Book it")
    expect(page.get_by_role("dialog")).to_contain_text("Only 2 on hand.")
    look(page, "stock-count")
    finish(page, "Cancel")

    choose(page, "More for board", "Change")
    fill(page, Cost="45,50")
    shop.commit(shop.job(solver={"iterations": 1}))
    finish(page, "Save")
    expect(cells(page, "Cost").first).to_have_text("45.50")
    assert [shop.counts()[id] for id in ("board", "felt", "b0")] == [1, 172.25, 2]


def test_each_line_of_a_delivery_finds_its_entry_or_is_pointed_at_one(device, api):
    shop = Shop(api, OAK, OAK | {"id": "half", "width": 1030}, FELT)
    page = device(f"/stock/{shop.id}")
    lines = ["OAK BOARD\t2070\t2800\t2", "Eiche 4711\t2790\t2060\t3", "half\t2800\t900\t1", "felt\t25000\t1300\t2"]
    note = "\n".join(["Name\tLength\tWidth\tQty", *lines, "Birch\t2500\t1250\t4", "Pallet\t1200\t800\t1"])
    press(page, "Book a delivery")
    field(page, "Or paste its rows").fill(note)
    press(page, "Read these rows")
    press(page, "Use this list")
    expect(page.get_by_text("half has another")).to_be_visible()
    look(page, "stock-delivery-doubts")
    field(page, "Entry for line 2").select_option("Oak board")
    field(page, "Entry for line 3").select_option("half")
    field(page, "Entry for line 6").select_option(label="Leave this line out")
    fill(page, Price_of_Birch="52,5")
    expect(cells(page, "Comes in")).to_have_text(["+2", "+3", "+1", "+50 m", "New +4", ""])
    look(page, "stock-delivery")
    finish(page, "Book it")
    assert shop.counts() == {"Oak board": 6, "half": 2, "felt": 150_000, "Birch": 4}
    assert shop.stock()["Birch"]["cost"] == 52.5

    open_list(page, "Book a delivery", STOCK_LIST)
    press(page, "Use this list")
    finish(page, "Book it")
    open_list(page, "Book a delivery", STOCK_LIST)
    press(page, "Use this list")
    expect(page.get_by_text("Has it come twice?")).to_be_visible()


def lose_the_next_answer(page):
    def lose(route):
        if route.request.method == "GET" or re.search("/imports|/sizes|preview", route.request.url) or lost:
            return route.fallback()
        lost.append(route.fetch().status)
        route.abort()

    lost = []
    page.route("**/v1/**", lose)


def test_each_change_is_made_once_through_a_double_click_a_lost_answer_and_a_reload(device, api):
    shop = Shop(api, BOARD, name="Workshop")
    page = device(f"/stock/{shop.id}")

    def once(prepare, button, reloads=False):
        prepare()
        lose_the_next_answer(page)
        press(page, button)
        expect(page.get_by_text("may or may not have been done")).to_be_visible()
        if reloads:
            page.reload()
            prepare()
        # Slowly enough that the first click has been answered, and has put other buttons under the pointer.
        page.get_by_role("button", name=button, exact=True).dblclick(delay=150)
        expect(page.locator("dialog")).to_have_count(0)

    def add():
        press(page, "Count board")
        press(page, "Came in")
        fill(page, Amount_that_came_in="25")

    def new_entry():
        press(page, "New entry")
        fill(page, Name="mdf", Length="3050", Width="1220", On_hand="3", Cost="30")

    def deliver():
        open_list(page, "Book a delivery", STOCK_LIST)
        press(page, "Use this list")

    def reprice():
        choose(page, "More for board", "Change")
        fill(page, Cost="45")

    def rename():
        choose(page, "More", "Name and offcuts")
        fill(page, Catalogue_name="Shed")

    def from_a_list():
        choose(page, "Catalogues", "New catalogue from a list")
        choose_file(page, "File of stock", STOCK_LIST, "Yard.csv")

    once(add, "Book it", reloads=True)
    expect(page.get_by_role("status")).to_contain_text("not booked twice")
    add()
    finish(page, "Book it")
    once(new_entry, "Add the entry")
    once(deliver, "Book it", reloads=True)
    once(reprice, "Save")
    once(rename, "Save")
    choose(page, "More for ply", "Remove")
    finish(page, "Keep it")
    assert shop.counts() == {"board": 57, "mdf": 3, "ply": 3}
    once(lambda: choose(page, "More for ply", "Remove"), "Remove it")
    assert (shop.counts(), shop.stock()["board"]["cost"]) == ({"board": 57, "mdf": 3}, 45)

    once(from_a_list, "Use this list", reloads=True)
    expect(page.get_by_role("heading", name="Yard")).to_be_visible()
    once(lambda: choose(page, "Catalogues", "New catalogue"), "Create it", reloads=True)
    expect(page.get_by_text("No stock yet")).to_be_visible()
    choose(page, "Catalogues", "Shed")
    expect(page.get_by_role("heading", name="Shed")).to_be_visible()
    once(lambda: choose(page, "More", "Delete the catalogue"), "Delete it")
    expect(page).not_to_have_url(re.compile(f"{shop.id}|stock$"))
    assert sorted(one["name"] for one in api.get("/v1/catalogues")["items"]) == ["Stock", "Yard"]


def test_prices_have_the_currency_of_the_catalogues_last_job_or_else_of_the_profiles(device, api):
    shop = Shop(api, BOARD | {"quantity": 1, "can_buy": True}, FELT)
    api.call("PUT", "/v1/profiles/shop", {"prices": {"currency": "EUR"}})
    page = device(f"/stock/{shop.id}")
    expect(cells(page, "Cost")).to_have_text(["40.00 EUR", "0.005 EUR per mm"])
    look(page, "stock-currency")
    job = shop.job(prices={"currency": "CHF"})
    api.call("POST", f"{job}/reservation")
    page.goto(f"{api.url}/#/stock/{shop.id}?view=buy")
    page.reload()
    expect(page.get_by_text("In all: 40.00 CHF")).to_be_visible()
    shop.job()
    api.call("PUT", "/v1/profiles/export", {"prices": {"currency": "USD"}})
    page.reload(wait_until="networkidle")
    expect(page.get_by_text("In all")).to_have_text("In all: 40.00")
    page.goto(f"{api.url}/#/")
    page.get_by_label("Saw", exact=True).select_option("shop")
    expect(page.get_by_text("with costs in EUR")).to_be_visible()


def test_a_column_of_sheets_and_bars_is_shown_as_their_kind(device, api):
    page = device(f"/stock/{Shop(api, BOARD).id}")
    open_list(page, "Book a delivery", "Kind,Length,Width,Quantity\nsheet,2800,2070,5\nbar,6000,,10\n")
    expect(page.locator("th option:checked")).to_have_text(["Kind", "Length", "Width", "Quantity"])
