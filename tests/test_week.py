"""A shop's week, in real Chromium. Set OFFCUT_SCREENS to a folder to keep a picture of each screen."""

import os
import re
from pathlib import Path

from browsing import choose_file, downloaded, press, solve
from playwright.sync_api import expect
from readers import pdf_text

from harness import ROOT


def look(page, name):
    if folder := os.environ.get("OFFCUT_SCREENS"):
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)


def go(page, link):
    page.get_by_role("link", name=link, exact=True).click()


def test_a_week(page):
    go(page, "Stock")
    choose_file(page, "File of a new catalogue", (ROOT / "examples/week-stock.csv").read_text(), "Workshop.csv")
    press(page, "Use this list")
    page.get_by_label("Amount of oak").fill("2")
    press(page, "Add to oak")
    expect(page.get_by_role("row", name=re.compile("^oak .* 8 "))).to_be_visible()

    go(page, "Order")
    page.get_by_label("Catalogue", exact=True).select_option(label="Workshop")
    choose_file(page, "File of parts", (ROOT / "examples/week-parts.csv").read_text())
    expect(page.get_by_label("Column C is")).to_have_value("length")
    look(page, "preview")
    press(page, "Use this list")
    page.get_by_label("Job name").fill("Hall wardrobe")
    page.get_by_text("More rules and goals").click()
    page.get_by_label("Offcuts from length").fill("500")
    page.get_by_label("Offcuts from width").fill("200")
    look(page, "order")
    solve(page)
    expect(page.locator(".figures")).to_contain_text("Bars")

    paper = pdf_text(downloaded(page, "Print plan (PDF)"))
    for number in range(1, 6):
        press(page, "Next cut")
        expect(page.locator(".step")).to_contain_text(f"Cut {number} of")
        piece, setting = re.search(
            r"pick up the (.*?) \(.*?and (?:.* fence )?(.*?) (?:from|off) the", page.locator(".step").inner_text()
        ).groups()
        assert re.search(rf"^{number} {piece} \w+ . {re.escape(setting)}\b", paper, re.MULTILINE), (setting, paper)
    press(page, "Commit")
    expect(page.get_by_text("New on the rack: R1001")).to_be_visible()
    assert "Offcut R1001" in pdf_text(downloaded(page, "Labels"))

    page.get_by_text("Recut parts, or print").click()
    page.get_by_label("Pieces of Drawer front").fill("1")
    look(page, "plan")
    again = pdf_text(downloaded(page, "Labels of these parts"))
    assert "Drawer front" in again and "Side" not in again
    press(page, "Recut")
    expect(page.get_by_role("heading", name=re.compile(r"Pattern 1 of 1: 1 sheet of R10\d\d"))).to_be_visible()
    press(page, "Commit")
    press(page, "Undo the commit")
    press(page, "Commit")
    go(page, "See the stock")
    expect(page.get_by_role("link", name="Cut undone").first).to_be_visible()
    expect(page.locator(".rack > div").first).to_be_visible()
    look(page, "stock")

    go(page, "Past jobs")
    page.get_by_label("Find jobs").fill("2214")
    page.keyboard.press("Enter")
    expect(page.get_by_role("cell", name="committed")).to_have_count(2)
    look(page, "jobs")
    go(page, "Trim loss")
    expect(page.get_by_label("Which plans")).to_have_value("true")
    expect(page.locator("tbody td").nth(1)).to_have_text("2")
    look(page, "report")
