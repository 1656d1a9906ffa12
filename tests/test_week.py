"""A shop's week, in real Chromium. Set OFFCUT_SCREENS to a folder to keep a picture of each screen."""

import os
import re
from pathlib import Path

import pytest
from browsing import choose_file, downloaded, press, solve
from playwright.sync_api import expect
from readers import pdf_text

from harness import ROOT

# The words and numbers that a line break runs through, and whether the page is wider than the screen.
FLAWS = """() => {
  const flaws = document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [];
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    if (texts.currentNode.parentElement.closest("svg")) continue;
    for (const word of texts.currentNode.data.matchAll(/\\w[\\w.,]*\\w/g)) {
      const range = new Range();
      range.setStart(texts.currentNode, word.index);
      range.setEnd(texts.currentNode, word.index + word[0].length);
      if (new Set([...range.getClientRects()].map((box) => box.top)).size > 1) flaws.push(word[0]);
    }
  }
  return flaws;
}"""


def look(page, name):
    assert page.evaluate(FLAWS) == [], name
    if folder := os.environ.get("OFFCUT_SCREENS"):
        page.screenshot(path=Path(folder) / f"{name}-{page.viewport_size['width']}.png", full_page=True)


def go(page, link):
    page.get_by_role("link", name=link, exact=True).click()


@pytest.mark.parametrize("width", [390, 768, 1280])
def test_a_week(page, width):
    page.set_viewport_size({"width": width, "height": 844})
    go(page, "Stock")
    choose_file(page, "File of a new catalogue", (ROOT / "examples/week-stock.csv").read_text(), "Workshop.csv")
    press(page, "Use this list")
    page.get_by_label("Amount of oak").fill("2")
    press(page, "Add to oak")
    expect(page.locator("[data-title='On hand']").first).to_have_text("8")

    go(page, "Order")
    page.get_by_label("Catalogue", exact=True).select_option(label="Workshop")
    choose_file(page, "File of parts", (ROOT / "examples/week-parts.csv").read_text())
    expect(page.get_by_label("Column C is")).to_have_value("length")
    look(page, "preview")
    press(page, "Use this list")
    page.get_by_label("Job name").fill("Hall wardrobe")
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
    expect(page.locator(".effects")).to_contain_text(re.compile("Will leave.* of oak.*Will enter.* offcut"))
    press(page, "Commit")
    expect(page.get_by_text("New on the rack: R1001")).to_be_visible()
    assert "Offcut R1001" in pdf_text(downloaded(page, "Labels"))

    page.get_by_text("Recut parts, or print").click()
    page.get_by_label("Pieces of Drawer front").fill("1")
    look(page, "plan")
    again = pdf_text(downloaded(page, "Labels of these parts"))
    assert "Drawer front" in again and "Side" not in again and again.count("piece ") == 1
    press(page, "Recut")
    expect(page.get_by_role("heading", name=re.compile(r"Pattern 1 of 1: 1 sheet of R10\d\d"))).to_be_visible()
    press(page, "Commit")
    press(page, "Undo the commit")
    press(page, "Undo it")
    press(page, "Commit")
    go(page, "See the stock")
    expect(page.get_by_role("link", name="Cut undone").first).to_be_visible()
    expect(page.locator(".rack > div").first).to_be_visible()
    look(page, "stock")

    go(page, "Past jobs")
    page.get_by_label("Find jobs").fill("2214")
    page.keyboard.press("Enter")
    expect(page.locator("td", has_text="committed")).to_have_count(2)
    look(page, "jobs")
    go(page, "Trim loss")
    expect(page.get_by_label("Which plans")).to_have_value("true")
    expect(page.locator(".totals").first).to_contain_text("Sheets bought")
    look(page, "report")
