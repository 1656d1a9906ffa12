"""The preview of a list: each table has its own choices, and each question has a control."""

import io

import openpyxl
from browsing import choose_file, paste, press
from playwright.sync_api import expect

HEADER = ["Name", "Length", "Width", "Qty"]


def open_bytes(page, contents):
    file = {"name": "list", "mimeType": "application/octet-stream", "buffer": contents}
    page.get_by_label("File of parts").set_input_files(file)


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


def choose(page, label, value):
    page.get_by_label(label, exact=True).select_option(value)


def use(page, cells):
    press(page, "Use this list")
    for name, value in cells.items():
        expect(page.get_by_label(name, exact=True)).to_have_value(value)


def test_each_table_has_its_own_columns(page):
    block = [["Job", 318], ["For", "Shop front"], []]
    open_workbook(page, {"List": [*block, ["Name", "Net", "Length", "Width"], ["Flap", 596, 600, 350]]})
    choose(page, "Column B is", "length")
    use(page, {"Parts row 1 Length": "596", "Parts row 1 Width": "350", "Parts row 2 Length": ""})

    open_workbook(page, {"Parts": [HEADER, ["Flap", 350, 600, 2]], "Stock": [HEADER, ["Ash", 2500, 1250, 3]]})
    choose(page, "Column C is", "length")
    use(page, {"Parts row 1 Length": "600", "Parts row 1 Width": "350", "Stock row 1 Length": "2500"})

    header = ["Name", "Length", "Width", "Material", "Face"]
    sections = [["Ash parts"], header, ["Flap", 600, 350, "MDF", "Ash"], [], ["Grey parts"], header]
    open_workbook(page, {"List": [*sections, ["Top", 800, 350, "MDF", "Grey"]]})
    choose(page, "Column E is", "material")
    use(page, {"Parts row 1 Material": "Ash", "Parts row 2 Material": "Grey"})


def test_each_table_has_its_own_unit_in_an_inch_order(page):
    choose(page, "Unit", "in")
    parts = [["Name", "Length (mm)", "Width (mm)"], ["Flap", 600, 350]]
    open_workbook(page, {"Parts": parts, "Stock": [HEADER, ["Ash", 250, 125, 3]]})
    choose(page, "Table 2: Unit of the sizes", "cm")
    use(page, {"Parts row 1 Length": "600 mm", "Stock row 1 Length": "2500 mm"})

    choose_file(page, "File of parts", "Name,Length,Width\nFlap,24,14\n")
    expect(page.locator(".preview")).to_contain_text("taken as inches")
    use(page, {"Parts row 1 Length": "24"})


def test_a_paste_with_a_header_is_shown_and_says_what_is_remembered(page):
    paste(page, "Name\tLength\tWidth\tColour\nDoor\t700\t400\tRed\n")
    choose(page, "Column D is", "material")
    use(page, {"Parts row 1 Material": "Red"})
    choose_file(page, "File of parts", "Order 7\nName;Length;Width;Colour\nLid;500;300;Blue\n")
    expect(page.get_by_text("Your choices for the last list with this header are applied.")).to_be_visible()
    expect(page.get_by_label("Column D is")).to_have_value("material")
    press(page, "Forget them")
    use(page, {"Parts row 1 Name": "Lid", "Parts row 1 Material": ""})


def test_every_question_has_a_control(page):
    open_bytes(page, "Name;Length;Width;Erä\nŁąka;1,200;400;4\n".encode("cp1250"))
    choose(page, "Encoding", "windows-1250")
    expect(page.locator(".preview td").first).to_have_text("Łąka")
    expect(page.locator(".preview")).not_to_contain_text("option")
    press(page, "Yes, read it so")
    use(page, {"Parts row 1 Name": "Łąka", "Parts row 1 Length": "1200", "Parts row 1 Quantity": "4"})

    rows = [HEADER, ["Flap", 600, 350, 2], ["Old", 500, 350, 9]]
    open_workbook(page, {"Hall": rows, "Attic": rows}, hidden_row=3)
    choose(page, "Table 2: The rows are", "parts")
    choose(page, "Hidden rows", "read")
    use(page, {"Parts row 2 Name": "Old", "Parts row 4 Name": "Old"})
