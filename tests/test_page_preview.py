"""The preview of a list: each table has its own choices, and each question has a control."""

import io
import json

import openpyxl
from browsing import look, press
from playwright.sync_api import expect

HEADER = ["Name", "Length", "Width", "Qty"]
AGREE = "Yes, use this list"


def open_bytes(page, contents):
    file = {"name": "list", "mimeType": "application/octet-stream", "buffer": contents}
    page.get_by_label("File of parts", exact=True).set_input_files(file)


def open_workbook(page, sheets, hidden_row=None):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if hidden_row:
            sheet.row_dimensions[hidden_row].hidden = True
    book.save(file := io.BytesIO())
    open_bytes(page, file.getvalue())


def paste(page, text):
    page.get_by_label("Parts row 1 Name", exact=True).click()
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def select(page, label, value):
    page.get_by_role("dialog").get_by_label(label, exact=True).select_option(value)


def use(page, cells, button="Use this list"):
    press(page, button)
    holds(page, cells)


def holds(page, cells):
    expect(page.locator("dialog")).to_have_count(0)
    for name, value in cells.items():
        expect(page.get_by_label(name, exact=True)).to_have_value(value)


def test_each_table_has_its_own_columns_and_unit(page):
    block = [["Job", 318], ["For", "Shop front"], []]
    open_workbook(page, {"List": [*block, ["Name", "Net", "Length", "Width"], ["Flap", 596, 600, 350]]})
    select(page, "Column B is", "length")
    use(page, {"Parts row 1 Length": "596", "Parts row 1 Width": "350", "Parts row 2 Length": ""})

    open_workbook(page, {"Parts": [HEADER, ["Flap", 350, 600, 2]], "Stock": [HEADER, ["Ash", 250, 125, 3]]})
    select(page, "Column C is", "length")
    select(page, "Unit of the sizes", "mm")
    select(page, "Table 2: Unit of the sizes", "cm")
    look(page, "preview")
    use(page, {"Parts row 1 Length": "600", "Parts row 1 Width": "350", "Stock row 1 Length": "2500"})

    header = ["Name", "Length", "Width", "Material", "Face"]
    sections = [["Ash parts"], header, ["Flap", 600, 350, "MDF", "Ash"], [], ["Grey parts"], header]
    open_workbook(page, {"List": [*sections, ["Top", 800, 350, "MDF", "Grey"]]})
    select(page, "Column E is", "material")
    press(page, "Add to the rows")
    use(page, {"Parts row 1 Name": "Flap", "Parts row 2 Material": "Ash", "Parts row 3 Material": "Grey"})


def test_a_list_without_a_unit_is_in_that_of_the_order(page):
    press(page, "inches")
    open_bytes(page, b"Name,Length,Width\nFlap,24,14\n")
    expect(page.get_by_role("dialog")).to_contain_text("taken as inches")
    use(page, {"Parts row 1 Length": "24"})


def test_choices_are_remembered_for_a_header_until_they_are_forgotten(page):
    paste(page, "Name\tLength\tWidth\tColour\nDoor\t700\t400\tRed\n")
    expect(page.get_by_label("Column D is")).to_have_value("")
    select(page, "Column D is", "material")
    expect(page.locator("dialog .unread")).to_have_count(0)
    use(page, {"Parts row 1 Material": "Red"})
    stored = json.loads(page.evaluate("localStorage.getItem('offcut.columns')"))
    assert stored == {"Name\tLength\tWidth\tColour": {"4": "material"}}
    open_bytes(page, b"Order 7\nName;Length;Width;Colour\nLid;500;300;Blue\n")
    expect(page.get_by_text("Your choices for the last list with this header are applied.")).to_be_visible()
    expect(page.get_by_label("Column D is")).to_have_value("material")
    press(page, "Forget them")
    use(page, {"Parts row 1 Name": "Lid"})
    assert page.evaluate("localStorage.getItem('offcut.columns')") == "{}"


def test_a_paste_without_a_header_is_asked_about(page):
    paste(page, "Side\t720\t560\t18\nTop\t800\t560\t18\n")
    expect(page.get_by_text("Which column is “Length”?")).to_be_visible()
    expect(page.get_by_role("button", name="Use this list")).to_have_count(0)
    press(page, "B: 720")
    expect(page.get_by_text("Which column is “Width”?")).to_be_visible()
    look(page, "preview-question")
    press(page, "C: 560")
    press(page, "None")
    select(page, "Column A is", "label")
    page.get_by_role("button", name="Use this list").dblclick(delay=150)
    holds(page, {"Parts row 1 Length": "720", "Parts row 2 Name": "Top"})
    expect(page.get_by_label("Parts row 1 Quantity", exact=True)).not_to_have_value("18")

    paste(page, "Door 720 x 560")
    use(page, {"Parts row 3 Name": "Door", "Parts row 3 Length": "720", "Parts row 3 Width": "560"})


def test_what_the_numbers_support_is_agreed_to_at_once(page):
    open_bytes(page, b"Name,Length,Width,Qty,Total qty\nLid,500,300,2,12\n")
    expect(page.get_by_text("Column E is “Quantity”.")).to_be_visible()
    use(page, {"Parts row 1 Quantity": "12"}, AGREE)


def test_advice_is_agreed_to_beside_a_template_of_headers(page, api):
    api.call("PUT", "/v1/templates/Shop", {"columns": "1:material=Face", "ignore": "1:Note"})
    open_bytes(page, b"Face,Note,Length,Width,Qty,Total qty\nAsh,new,500,300,2,12\n")
    select(page, "Template", "Shop")
    expect(page.get_by_label("Column A is")).to_have_value("material")
    use(page, {"Parts row 1 Quantity": "12", "Parts row 1 Material": "Ash"}, AGREE)


def test_a_template_is_made_on_the_page_and_reads_the_next_file(page, api):
    open_bytes(page, b"Length,1500,900\nT8,4,\nT12,7,3\n")
    select(page, "The parts are in", "true")
    select(page, "Parts in a row", "materials")
    expect(page.get_by_label("Column A is")).to_have_value("length")
    select(page, "Column B is", "quantity")
    select(page, "Column C is", "quantity")
    expect(page.get_by_text("Read 3 parts (14 pieces).")).to_be_visible()
    press(page, "Save as a template")
    page.get_by_label("Template name").fill("Site A")
    look(page, "template-save")
    press(page, "Save it")
    expect(page.get_by_label("Template", exact=True)).to_have_value("Site A")
    use(page, {"Parts row 3 Length": "900", "Parts row 3 Material": "T12"})

    next_file = b"Mark,K\nLength,2100\nT8,5\nT12,6\n"
    assert len(api.call("POST", "/v1/imports?template=Site%20A", next_file).json["parts"]) == 2
    open_bytes(page, next_file)
    select(page, "Template", "Site A")
    expect(page.get_by_text("Read 2 parts (11 pieces).")).to_be_visible()
    look(page, "template")
    select(page, "Column C is", "")
    expect(page.get_by_text("Read 1 part (6 pieces).")).to_be_visible()
    press(page, "Delete")
    press(page, "Delete it")
    expect(page.get_by_label("Template", exact=True)).to_have_count(0)
    assert api.get("/v1/templates") == {"items": []}


def test_a_template_keeps_each_count_with_its_length_when_a_choice_changes(page, api):
    columns = "length=Stile,quantity=Stiles,length=Rail,quantity=Rails"
    api.call("PUT", "/v1/templates/Frames", {"columns": columns, "repeat": "parts"})
    open_bytes(page, b"Stile,Rail,Rails\n2040,826,3\n")
    select(page, "Template", "Frames")
    expect(page.get_by_text("The list has no column “Stiles”")).to_be_visible()
    press(page, "Cancel")
    open_bytes(page, b"Frame,Stile,Rail,Rails,Stiles\nD1,2040,826,3,2\n")
    select(page, "Template", "Frames")
    expect(page.get_by_role("columnheader", name="E: Stiles")).to_contain_text("Part 1")
    select(page, "Column A is", "label")
    look(page, "template-parts")
    use(page, {"Parts row 1 Name": "D1", "Parts row 1 Length": "2040", "Parts row 1 Quantity": "2"})


def test_a_refusal_points_to_another_layout(page):
    open_bytes(page, b"Length,Oak,Ash\n900,4,7\n600,3,2\n")
    expect(page.get_by_text("first choose “Parts in a row”")).to_be_visible()
    press(page, "Cancel")
    open_bytes(page, b"Name,Side,Top\nLength,720,800\nWidth,560,500\nQty,2,1\n")
    expect(page.get_by_text("This list may lie on its side")).to_be_visible()
    look(page, "preview-on-its-side")
    press(page, "Turn it")
    use(page, {"Parts row 2 Name": "Top", "Parts row 2 Length": "800"})


def test_every_question_has_a_control(page):
    open_bytes(page, "Name;Length;Width;Erä\nŁąka;1,200;400;4\n".encode("cp1250"))
    select(page, "Encoding", "windows-1250")
    expect(page.locator("dialog td").first).to_have_text("Łąka")
    expect(page.get_by_role("dialog")).not_to_contain_text("option")
    press(page, "1200")
    press(page, "D: Erä")
    use(page, {"Parts row 1 Name": "Łąka", "Parts row 1 Length": "1200", "Parts row 1 Quantity": "4"})

    rows = [HEADER, ["Flap", 600, 350, 2], ["Old", 500, 350, 9]]
    open_workbook(page, {"Hall": rows, "Attic": rows}, hidden_row=3)
    select(page, "Table 2: The rows are", "parts")
    select(page, "Hidden rows", "read")
    use(page, {"Parts row 2 Name": "Old", "Parts row 4 Name": "Old"})

    open_bytes(page, b"Order;Due;Name;Length;Width\n7;04/03/2027;Lid;wide;300\n")
    expect(page.get_by_role("dialog")).to_contain_text("Row 2, column D: “wide” is no size.")
    look(page, "preview-faults")
    press(page, "Cancel")
    open_bytes(page, b"Order;Due;Name;Length;Width\n7;04/03/2027;Lid;500;300\n")
    press(page, "Apr 3, 2027")
    expect(page.get_by_label("Order of dates")).to_have_value("mdy")
    use(page, {"Parts row 1 Order": "7"})

    open_bytes(page, b"PK\x03\x04 broken")
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("damaged")


def test_a_file_that_comes_as_the_last_preview_closes_is_shown(page):
    open_bytes(page, b"Name,Length,Width,Qty\nFlap,600,350,2\n")
    expect(page.get_by_role("dialog")).to_contain_text("Flap")
    page.get_by_label("File of parts", exact=True).evaluate("""picker => {
      const chosen = new DataTransfer();
      chosen.items.add(new File(["Name,Length,Width,Qty\\nLid,500,300,1"], "next.csv"));
      document.querySelector("dialog").close();
      picker.files = chosen.files;
      picker.dispatchEvent(new Event("change"));
    }""")
    expect(page.get_by_role("dialog")).to_contain_text("Lid", timeout=15_000)
    use(page, {"Parts row 1 Length": "500"})
