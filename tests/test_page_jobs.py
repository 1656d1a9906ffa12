"""The list of past jobs, and the report."""

import re

from browsing import choose, downloaded, look, press
from playwright.sync_api import expect
from shop import BOARD, Shop, book

from harness import TINY


def test_jobs_are_filtered_and_deleted_and_the_filter_outlasts_a_reload(device, api):
    shop = Shop(api, BOARD | {"quantity": 9})
    book(api, shop.job(name="<b>Hall</b> wardrobe"), 0)
    api.call("POST", f"{shop.job(name='Kitchen')}/reservation")
    api.solve(TINY)
    page = device("/jobs")
    rows = page.locator("tbody tr")
    expect(rows).to_contain_text(["Planned", "Reserved", "Partly cut"])
    look(page, "jobs")
    page.get_by_label("Find jobs").fill("a-17")
    expect(rows).to_have_count(2)
    page.get_by_label("State").select_option("Partly cut")
    page.reload()
    expect(rows).to_contain_text(["<b>Hall</b> wardrobe"])
    page.get_by_label("State").select_option("Reserved")
    choose(page, "Actions for Kitchen", "Delete")
    expect(page.get_by_role("dialog")).to_contain_text("becomes free")
    press(page, "Delete the job")
    expect(page.get_by_text("No job fits")).to_be_visible()
    assert shop.reserved() == {}


def test_the_report_adds_up_with_a_trimmed_offcut_and_shows_todays_rack(device, api):
    api.solve(TINY)
    page = device("/report")
    expect(page.locator(".report-shares")).to_contain_text("37.5% waste")
    expect(page.get_by_label("Which plans")).to_have_value("false")
    shop = Shop(api, {"id": "rail", "kind": "bar", "length": 3000, "trim": 15, "quantity": 5, "cost": 12})
    for quantity in (4, 2):
        rods = [{"id": "rod", "length": 900, "quantity": quantity}]
        shop.commit(shop.job(parts=rods, cutting={"min_offcut": {"length": 500}}))
    page.reload()
    page.get_by_label("Group by").select_option("By stock")
    expect(page.get_by_text("In all")).to_have_count(2)
    look(page, "report")
    page.get_by_label("Group by").select_option("By day")
    page.get_by_label("Which plans").select_option("true")
    cells = page.get_by_role("group", name="Bars").locator("td")
    expect(cells).to_have_text([re.compile(r"\d"), "2", "6", "5.4", "0", "0.6"])
    expect(page.get_by_text("On the rack today")).to_contain_text("0 offcuts")
    assert downloaded(page, "CSV").startswith(b"day,")


def test_the_report_names_a_currency_only_if_all_its_priced_jobs_do(device, api):
    shop = Shop(api, BOARD | {"quantity": 9})
    api.solve(TINY)
    shop.commit(shop.job(prices={"currency": "EUR"}))
    page = device("/report?committed=false")
    money = page.get_by_role("heading", name="Money")
    expect(money).to_have_text("Money in EUR")
    shop.job(prices={"currency": "CHF"})
    page.reload()
    expect(page.get_by_text("These sums mix CHF and EUR.")).to_be_visible()
    expect(money).to_have_text("Money")
    look(page, "report-currencies")
    page.get_by_label("Which plans").select_option("true")
    expect(money).to_have_text("Money in EUR")
    shop.commit(shop.job())
    page.reload()
    expect(money).to_have_text("Money")
    (row,) = api.get("/v1/reports/trim-loss?committed=true&by=material")["items"]
    assert row["currencies"] == ["", "EUR"]
    assert downloaded(page, "CSV").rstrip().endswith(b",? EUR")
