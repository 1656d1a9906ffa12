"""What a planner does on the page."""

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def paste(page, text, cell="Parts row 1 Name"):
    page.get_by_label(cell, exact=True).click()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def solve(page):
    press(page, "Solve")
    expect(page.get_by_role("button", name="Print plan (PDF)")).to_be_visible()


def choose_file(page, label, text, name="list.csv"):
    page.get_by_label(label).set_input_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def downloaded(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value.path().read_bytes()
