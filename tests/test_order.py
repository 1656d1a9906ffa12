"""The order's grid: nothing that is typed or pasted is misplaced or lost."""

import json

from browsing import choose_file, paste, press, solve
from playwright.sync_api import expect

# As LibreOffice Calc 7.4 puts them on the clipboard: each row ends with a line feed, and quotes are not escaped.
DECIMAL_COMMAS = "720,5\n563,5\n"
WITH_A_BLANK = "Oak\n\nWalnut\n"
WITH_A_BOARD = "Side\t720\t560\t2\tOak\t18\n"
WITH_QUOTES = '"Best" oak\t23 5/8"\t11"\t\n"\t30"\t11"\t2\n'
THREE_ROWS = "Side\t720\t560\t2\nShelf\t563\t540\t3\nBack\t700\t500\t1\n"


def cell(page, name, grid="Parts"):
    return page.get_by_label(f"{grid} row {name}", exact=True)


def holds(page, cells):
    for name, value in cells.items():
        expect(cell(page, name)).to_have_value(value)


def sent(page):
    """The job that Solve sends. It is not run."""
    page.route("**/v1/jobs", lambda route: route.fulfill(status=422, json={"detail": "held back"}), times=1)
    with page.expect_request("**/v1/jobs") as request:
        press(page, "Solve")
    expect(page.get_by_text("held back")).to_be_visible()
    return request.value.post_data_json


def load_example(page, name, first_part):
    press(page, name)
    expect(cell(page, "1 Name")).not_to_have_value(first_part)
    return cell(page, "1 Name").input_value()


def test_a_pasted_column_keeps_to_its_column_and_its_rows(page):
    paste(page, THREE_ROWS)
    paste(page, DECIMAL_COMMAS, "Parts row 1 Length")
    paste(page, WITH_A_BLANK, "Parts row 1 Material")
    holds(page, {"1 Length": "720,5", "2 Length": "563,5", "1 Width": "560", "2 Width": "540"})
    holds(page, {"1 Material": "Oak", "2 Material": "", "3 Material": "Walnut"})
    assert [part["length"] for part in sent(page)["parts"]] == [720.5, 563.5, 700]
    paste(page, WITH_QUOTES, "Parts row 4 Name")
    holds(page, {"4 Name": '"Best" oak', "4 Length": '23 5/8"', "5 Name": '"', "5 Quantity": "2"})
    expect(cell(page, "4 Quantity")).to_have_attribute("placeholder", "1")


def test_a_pasted_thickness_is_asked_about_and_is_no_band(page):
    paste(page, WITH_A_BOARD)
    expect(page.get_by_label("Column F is")).to_have_value("thickness")
    press(page, "Yes, read it so")
    press(page, "Use this list")
    holds(page, {"1 Name": "Side"})
    part = {"id": "p1", "label": "Side", "length": 720, "width": 560, "quantity": 2, "material": "Oak"}
    assert sent(page)["parts"] == [part]


def test_an_inch_order_has_bands_and_presets_of_its_own(page):
    page.get_by_label("Unit", exact=True).select_option("in")
    paste(page, "Door\t30\t15\t1\n")
    press(page, "Parts row 1 Bands")
    for edge in ("Left end", "Right end", "Bottom edge", "Top edge"):
        page.get_by_label(edge, exact=True).check()
    press(page, "Done")
    expect(cell(page, "1 Bands")).to_be_focused()
    assert sent(page)["parts"][0]["edging"] == "0.04"
    page.get_by_label("Kerf").fill("3/32")
    page.get_by_label("Preset").select_option("beam")
    expect(page.get_by_label("Book height")).to_have_value("3 1/8")
    page.get_by_label("Preset").select_option("")
    expect(page.get_by_label("Kerf")).to_have_value("3/32")
    assert "saw" not in sent(page)


def test_a_typed_order_outlasts_examples_a_file_and_a_reload(page):
    paste(page, "Mine\t720\t560\t2\n")
    first = load_example(page, "Kitchen", "Mine")
    load_example(page, "Glass", first)
    choose_file(page, "File of parts", "Name,Length,Width\nFiled,500,400\n")
    press(page, "Use this list")
    holds(page, {"1 Name": "Filed"})
    page.reload()
    for _ in range(3):
        press(page, "Undo")
    holds(page, {"1 Name": "Mine", "2 Name": ""})


def test_a_late_undo_takes_back_one_step_and_loses_nothing(page):
    paste(page, "Mine\t720\t560\t2\n")
    load_example(page, "Glass", "Mine")
    cell(page, "1 Name").fill("")
    page.keyboard.type("Typed later")
    press(page, "Undo")
    press(page, "Undo")
    holds(page, {"1 Name": "Mine"})
    page.keyboard.press("Control+Y")
    page.keyboard.press("Control+Y")
    holds(page, {"1 Name": "Typed later"})
    page.keyboard.press("Control+Z")
    cell(page, "1 Length").fill("999")
    page.get_by_label("Earlier orders").select_option(index=1)
    holds(page, {"1 Name": "Typed later"})


def test_two_tabs_share_one_order(page):
    other = page.context.new_page()
    other.goto(page.url)
    expect(cell(other, "1 Name")).to_be_visible()
    cell(page, "1 Name").fill("First tab")
    holds(other, {"1 Name": "First tab"})
    cell(other, "2 Name").fill("Second tab")
    holds(page, {"2 Name": "Second tab"})
    press(other, "Clear")
    holds(page, {"1 Name": ""})
    other.close()
    page.reload()
    page.get_by_label("Earlier orders").select_option(index=1)
    holds(page, {"1 Name": "First tab", "2 Name": "Second tab"})


def test_edit_and_run_again_keeps_the_typed_order_and_takes_a_new_trim(page, api):
    stock = [
        {"id": "board", "length": 2800, "width": 2070, "trim": 10},
        {"id": "tube", "kind": "bar", "length": 3000, "material": "Steel", "trim": 10},
    ]
    parts = [{"id": "side", "length": 720, "width": 560}, {"id": "rail", "length": 858, "material": "Steel"}]
    job = api.solve({"stock": stock, "parts": parts})
    paste(page, "Mine\t720\t560\t2\n")
    page.goto(f"{api.url}/#{job.removeprefix('/v1')}")
    press(page, "Edit and run again")
    expect(page.get_by_label("Trim on each edge")).to_have_value("10")
    page.get_by_label("Trim on each edge").fill("25")
    assert [entry["trim"] for entry in sent(page)["stock"]] == [25, 25]
    press(page, "Undo")
    press(page, "Undo")
    holds(page, {"1 Name": "Mine"})


def test_the_trim_says_which_stock_has_its_own(page):
    load_example(page, "Panels and rails", "")
    page.get_by_label("Trim on each edge").fill("25")
    assert [entry["trim"] for entry in sent(page)["stock"]] == [25, "5"]
    press(page, "Use it for all")
    assert [entry["trim"] for entry in sent(page)["stock"]] == [25, 25]


def test_a_change_of_unit_converts_the_sizes_or_keeps_the_numbers(page):
    paste(page, "Side\t720,5\t508\t2\n")
    page.get_by_label("Trim on each edge").fill("10")
    page.get_by_label("Unit", exact=True).select_option("cm")
    holds(page, {"1 Length": "72.05", "1 Width": "50.8", "1 Quantity": "2"})
    expect(page.get_by_label("Trim on each edge")).to_have_value("1")
    page.get_by_label("Unit", exact=True).select_option("in")
    holds(page, {"1 Length": "72.05 cm", "1 Width": "20"})
    press(page, "Keep the parts’ numbers instead")
    holds(page, {"1 Length": "72.05", "1 Width": "50.8"})
    expect(page.get_by_label("Trim on each edge")).to_have_value("1 cm")
    press(page, "Those of the stock and the saw too")
    expect(page.get_by_label("Trim on each edge")).to_have_value("1")
    expect(page.get_by_label("Unit", exact=True)).to_have_value("in")


def test_faults_mark_their_cells_and_cover_none(page):
    page.set_viewport_size({"width": 1300, "height": 600})
    paste(page, THREE_ROWS.replace("\t3\n", "\t2\n"))
    press(page, "+ More columns")
    paste(page, "Front\nFront\n", "Parts row 1 Grain group")
    press(page, "Solve")
    for row in (1, 2):
        expect(cell(page, f"{row} Width")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".actions")).to_contain_text("Side (row 1) and Shelf (row 2) are in the grain group “Front”")
    page.keyboard.press("Control+Z")
    page.get_by_text("More rules and goals").click()
    for label in ("Band overlength", "Seed", "Threads", "Iterations", "Most patterns"):
        page.get_by_label(label).fill("many")
    press(page, "Solve")
    expect(page.locator(".actions li").first).to_be_visible()
    field = page.locator("[aria-invalid]").first
    expect(field).to_be_in_viewport()
    faults = page.locator(".actions").bounding_box()
    assert field.bounding_box()["y"] >= faults["y"] + faults["height"]


def test_the_grid_keeps_its_place_and_any_row_can_be_removed(page):
    paste(page, "".join(f"P{row}\t500\t400\n" for row in range(1, 41)))
    cell(page, "41 Name").fill("Typed")
    rows = page.locator(".grid .scroll").first
    press(page, "Remove row 41")
    holds(page, {"41 Name": ""})
    paste(page, DECIMAL_COMMAS, "Parts row 35 Length")
    top = rows.evaluate("list => list.scrollTop")
    page.keyboard.press("Control+Z")
    holds(page, {"35 Length": "500"})
    expect(cell(page, "35 Length")).to_be_focused()
    press(page, "Remove row 36")
    holds(page, {"36 Name": "P37"})
    assert 0 < top <= rows.evaluate("list => list.scrollTop") + 40


def test_a_draft_of_the_last_release_opens_and_its_preset_suits_bars(page):
    settings = {"unit": "mm", "preset": "beam", "cutting/kerf": "4.4 mm", "cutting/stages": "3", "saw/speed": "625 mm"}
    draft = {"parts": [{"label": "Rail", "length": "858"}], "stock": [{"length": "3000", "kind": "bar"}]}
    page.evaluate("text => localStorage.setItem('offcut.draft', text)", json.dumps(draft | {"settings": settings}))
    page.reload()
    expect(page.get_by_text("only the kerf applies")).to_be_visible()
    solve(page)
    expect(page.locator(".figures")).to_contain_text("Bars")


def test_a_pasted_header_moves_no_cell_off_its_row(page):
    paste(page, THREE_ROWS)
    paste(page, "Name\nA\nB\n")
    paste(page, "Length\tWidth\n10\t20\n", "Parts row 2 Length")
    paste(page, "Breite\n99\n", "Parts row 3 Width")
    holds(page, {"1 Name": "A", "2 Name": "B", "2 Length": "10", "2 Width": "20", "3 Name": "Back", "3 Width": "99"})


def test_thicknesses_in_the_place_of_quantities_wait_in_the_preview_and_so_does_solve(page):
    paste(page, "Side\t720\t560\t18\nDoor\t715\t396\t19\nBack\t764\t540\t3\n")
    expect(page.get_by_text("Is each column read rightly?")).to_be_visible()
    press(page, "Solve")
    expect(page.get_by_text("A list is waiting")).to_be_visible()


def test_a_band_of_whole_inches_is_asked_about(page):
    job = {"unit": "in", "parts": [{"id": "a", "length": 20, "width": 10, "edging": 1}], "stock": []}
    choose_file(page, "File of parts", json.dumps(job), "job.json")
    holds(page, {"1 Length": "20"})
    press(page, "Solve")
    expect(page.get_by_role("alert")).to_contain_text("so many inches thick")
