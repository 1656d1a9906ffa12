"""Workbooks from independent writers, through the API and the command line."""

import io
import json
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from harness import ROOT, offcut

SHEETS = {
    "Teile": [
        ["Küche"],
        [],
        ["Bezeichnung", "Länge (mm)", "Breite (mm)", "Stück"],
        ["Tür", 716.125, 0.1 * 3965, 2],
        ["Summe", "", "", 2],
    ],
    "Lager": [["Name", "Länge (mm)", "Breite (mm)", "Preis"], ["Platte", 2800, 2070, 61.5]],
}


def xlsx(sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def xls(sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for y, row in enumerate(rows):
            for x, value in enumerate(row):
                sheet.write(y, x, value)
    return book


def ods(sheets):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row or [""]:
                kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
                line.addElement(cell := table.TableCell(**kind))
                cell.addElement(text.P(text=value))
    return book


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("writer", [xlsx, xls, ods])
def test_a_workbook_gives_its_parts_and_its_stock(api, writer):
    file = saved(writer(SHEETS))
    result = api.call("POST", "/v1/imports", file).json
    assert result == json.loads(offcut("import", "-", data=file).stdout)
    assert result["parts"] == [{"id": "p1", "length": 716.125, "width": 396.5, "quantity": 2, "label": "Tür"}]
    assert (
        result["stock"] == [{"id": "Platte", "length": 2800, "width": 2070, "cost": 61.5}]
        and len(result["warnings"]) == 2
    )


def test_two_lists_in_a_workbook_need_the_sheet_named(api):
    file = saved(xlsx({"Upstairs": SHEETS["Teile"], "Downstairs": SHEETS["Teile"]}))
    assert "name the sheet" in api.call("POST", "/v1/imports", file).json["detail"]
    assert len(api.call("POST", "/v1/imports?sheet=downstairs", file).json["parts"]) == 1


def test_files_that_unfold_without_end_are_refused(api):
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(200 << 20))
    assert "unpacked" in api.call("POST", "/v1/imports", bomb.getvalue()).json["detail"]
    sparse = xlsx(SHEETS)
    sparse["Teile"]["XFD1048576"] = 1
    assert api.call("POST", "/v1/imports", saved(sparse)).status in (413, 422)


def test_a_cut_list_solves_without_any_json():
    for stock in (("--stock", ROOT / "examples/stock.csv"), ("--sheet", "2800x2070")):
        plan = json.loads(offcut("solve", ROOT / "examples/parts.csv", "--kerf", 3, *stock).stdout)
        assert (plan["metrics"]["pieces"], plan["metrics"]["sheets"]) == (17, 1)


def test_the_command_line_prints_each_fault_and_fails():
    done = offcut("solve", "-", "--sheet", "2440x1220", data=b"Length (mm),Width\n2500,100\n100,1300\n")
    assert done.returncode == 1 and not done.stdout
    assert b"2500 long; the longest usable stock is 2440" in done.stderr and b"it would fit if rotated" in done.stderr
