"""Workbooks from independent writers, through the API and the command line."""

import io
import json
import os
import subprocess
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text
from openpyxl.styles import Font

from harness import OFFCUT, ROOT, offcut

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


def test_one_far_away_cell_takes_no_memory(start):
    api = start("serve", "--export-memory-mib", 64)
    sparse = xlsx(SHEETS)
    sparse["Teile"]["H1048576"] = "note"
    assert len(api.call("POST", "/v1/imports", saved(sparse)).json["parts"]) == 1
    sparse["Teile"]["XFD1048576"] = 1
    assert "256 columns" in api.call("POST", "/v1/imports", saved(sparse)).body.decode()


def test_long_ids_merged_cells_and_formulas(api):
    book = xlsx(
        {
            "Parts": [
                ["Id", "Material", "Length", "Width"],
                [4006381333931, "Oak", 700, 500],
                [4006381333932, None, 600, 400],
            ]
        }
    )
    book["Parts"].merge_cells("B2:B3")
    parts = api.call("POST", "/v1/imports", saved(book)).json["parts"]
    assert [(part["id"], part["material"]) for part in parts] == [("4006381333931", "Oak"), ("4006381333932", "Oak")]
    book["Parts"]["E1"], book["Parts"]["E2"], book["Parts"]["E3"] = "Qty", "=1+1", 3
    (fault,) = api.call("POST", "/v1/imports", saved(book)).json["errors"]
    assert fault["pointer"] == "/rows/2/E" and "formula" in fault["detail"]


def with_hidden_row(writer):
    rows = [["Name", "Length", "Width", "Qty"], ["Side", 720, 560, 2], ["Old door", 716, 396, 9], ["Top", 900, 560, 1]]
    book = writer({"Notes": [["Call first"]], "Order": rows})
    if writer is xlsx:
        book["Order"].row_dimensions[3].hidden = True
    elif writer is xls:
        book.get_sheet(1).row(2).hidden = True
    else:
        book.spreadsheet.getElementsByType(table.TableRow)[3].setAttribute("visibility", "collapse")
    return saved(book)


def imported(file, *flags):
    done = offcut("import", "-", *flags, data=file)
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


@pytest.mark.parametrize("writer", [xlsx, xls, ods])
def test_a_hidden_row_is_skipped_with_a_warning_unless_it_is_asked_for(writer):
    file = with_hidden_row(writer)
    result = imported(file)
    assert [part["label"] for part in result["parts"]] == ["Side", "Top"]
    assert any('hidden rows are skipped: worksheet "Order", row 3' in warning for warning in result["warnings"])
    assert len(imported(file, "--hidden", "read")["parts"]) == 3


def test_hidden_worksheets_and_summaries_of_bands_are_no_parts():
    bands = [["Material", "Width (mm)", "Length (m)"], ["Ash", 23, 61.5]]
    book = xlsx({"Last year": SHEETS["Teile"], "Now": [["Length", "Width"], [900, 450]], "To order": bands})
    book["Last year"].sheet_state = "hidden"
    result = imported(saved(book))
    assert [(part["length"], part["width"]) for part in result["parts"]] == [(900, 450)]
    assert "Last year" in result["warnings"][0] and "hidden" in result["warnings"][0]


def test_a_piece_merged_over_two_rows_is_one_piece():
    rows = [["Name", "Length", "End", "Qty"], ["Jamb", 2100, "mitre", 2], [None, None, "square", None]]
    book = xlsx({"Cuts": [*rows, ["Head", 900, "mitre", 1], ["Sill", None, "square", 3]]})
    for cells in ("A2:A3", "B2:B3", "D2:D3", "B4:B5"):
        book["Cuts"].merge_cells(cells)
    parts = imported(saved(book))["parts"]
    assert [(part["length"], part["quantity"]) for part in parts] == [(2100, 2), (900, 1), (900, 3)]


def test_the_advice_is_spelt_for_whoever_gets_it(api, tmp_path):
    file = b"Name,Length,Width,Qty,Total qty\nBoard,2800,2070,2,4\nRest,1200,600,1,2\n"
    query = api.call("POST", "/v1/imports", file).json["errors"][-1]["detail"].split()[-1]
    assert api.call("POST", f"/v1/imports?{query}", file).json["parts"][0]["quantity"] == 4
    (tmp_path / "stock.csv").write_bytes(file)
    command = ("solve", ROOT / "examples/parts.csv", "--stock", tmp_path / "stock.csv", "--iterations", 1)
    flags = offcut(*command).stderr.decode().split("settle it all:")[1].split()
    assert json.loads(offcut(*command, *flags).stdout)["metrics"]["pieces"] == 17


def test_a_stock_file_serves_each_section(tmp_path):
    (tmp_path / "stock.csv").write_text("Id,Material,Section,Length\nwide,Steel,60x30,3000\nslim,Steel,30x30,6000\n")
    parts = b"Material,Section,Length,Qty\nSteel,60x30,1400,4\n"
    plan = json.loads(offcut("solve", "-", "--stock", tmp_path / "stock.csv", data=parts).stdout)
    assert [(bar["stock"], bar["count"]) for bar in plan["bars"]] == [("wide", 2)]


def test_twenty_thousand_bad_rows_get_their_first_faults(api):
    errors = api.call("POST", "/v1/imports", b"Length,Width\n" + b"x,5\n" * 20_000).json["errors"]
    assert len(errors) == 201 and "limit of 200" in errors[-1]["detail"]


def test_a_stock_file_serves_each_thickness_and_bars_come_from_a_flag(tmp_path):
    (tmp_path / "stock.csv").write_text(
        "Id,Material,Length (cm),Width,Thickness\nthick,Oak,200,100,1.8\nthin,Oak,200,100,0.8\n"
    )
    parts = b"Material,Length (mm),Width,Thickness,Qty\nOak,500,400,8,2\nTube,900,,,7\n"
    done = offcut("solve", "-", "--stock", tmp_path / "stock.csv", "--bar", 3000, data=parts)
    plan = json.loads(done.stdout)
    assert [pattern["stock"] for pattern in plan["patterns"]] == ["thin"] and plan["metrics"]["bars"] == 3
    assert b"read 9 pieces of 2 parts" in done.stderr and b"Tube (7 pieces)" in done.stderr


def test_a_cut_list_solves_without_any_json():
    for stock in (("--stock", ROOT / "examples/stock.csv"), ("--sheet", "2800x2070")):
        plan = json.loads(offcut("solve", ROOT / "examples/parts.csv", "--kerf", 3, *stock).stdout)
        assert (plan["metrics"]["pieces"], plan["metrics"]["sheets"]) == (17, 1)


def test_the_command_line_prints_each_fault_and_fails():
    done = offcut("solve", "-", "--sheet", "2440x1220", data=b"Length (mm),Width\n2500,100\n100,1300\n")
    assert done.returncode == 1 and not done.stdout
    assert b"2500 long; the longest usable stock is 2440" in done.stderr and b"it would fit if rotated" in done.stderr


def test_a_summary_above_its_own_pieces_does_not_double_them():
    file = b"PART TYPES SUMMARY\nName,Length,Width,Quantity\nSide,720,560,2\n\n"
    file += b"PARTS\nId,Length,Width\na,720,560\nb,720,560\n"
    read = json.loads(offcut("import", "-", data=file).stdout)
    assert sum(part["quantity"] for part in read["parts"]) == 2 and "calls it a summary" in " ".join(read["warnings"])


def test_rails_in_millimetres_are_not_taken_for_inches():
    file = b"Length,Width,Quantity\n1400,100,2\n900,80,4\n"
    assert json.loads(offcut("import", "-", "--usual-unit", "in", data=file).stdout)["unit"] == "mm"


def test_a_used_range_of_whole_rows_or_columns_is_no_obstacle():
    for used in (b"1:2", b"A:B"):
        source = zipfile.ZipFile(io.BytesIO(saved(xlsx({"Cuts": [["Length", "Width"], [900, 450]]}))))
        with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
            for name in source.namelist():
                archive.writestr(name, source.read(name).replace(b'ref="A1:B2"', b'ref="%s"' % used))
        assert used in file.getvalue()
        assert imported(file.getvalue())["parts"][0]["width"] == 450


@pytest.fixture(scope="module")
def libreoffice(tmp_path_factory):
    """Computes a workbook, and saves it in a format."""
    folder = tmp_path_factory.mktemp("libreoffice")

    def resaved(book, ending):
        book.save(folder / "list.xlsx")
        command = ["soffice", f"-env:UserInstallation={folder.as_uri()}", "--convert-to", ending, "--outdir", "out"]
        subprocess.run([*command, "list.xlsx"], cwd=folder, capture_output=True, check=True)
        return (folder / f"out/list.{ending}").read_bytes()

    return resaved


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods", "fods"])
def test_blank_formulas_are_blank_and_errors_are_faults(api, libreoffice, ending):
    blank = '=IF(1>2,"x","")'
    book = xlsx({"Cuts": [["Length", "Width", "Qty", "Material"], [900, 450, "=1+2", blank], [blank] * 4]})
    book["Cuts"].row_dimensions[1].font = Font(bold=True)
    assert imported(libreoffice(book, ending))["parts"] == [{"id": "p1", "length": 900, "width": 450, "quantity": 3}]
    book["Cuts"]["C2"], book["Cuts"]["D2"] = "=NA()", "=1/0"
    errors = api.call("POST", "/v1/imports", libreoffice(book, ending)).json["errors"]
    assert [(error["code"], error["column"]) for error in errors] == [("error_cell", "C"), ("error_cell", "D")]


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_tolerance_in_a_percent_cell_is_read_as_it_is_shown(libreoffice, ending):
    rows = [[420, 5000, 0.07], [610, 8000, 0.005], [530, 2000, 0.03125], [700, 3000, "=2/50"], [350, 4000, 6]]
    book = xlsx({"Rolls": [["Width (mm)", "Weight (kg)", "Tolerance"], *rows]})
    for cell, shown in [("C2", "0%"), ("C3", "0.0%"), ("C4", "0.000%"), ("C5", "0.00%")]:
        book["Rolls"][cell].number_format = shown
    parts = imported(libreoffice(book, ending))["parts"]
    assert [part["tolerance"]["over"] for part in parts] == [7, 0.5, 3.125, 4, 6]
    assert [part["weight"] for part in parts] == [weight for _, weight, _ in rows]
    book["Rolls"]["C5"] = 0.04
    assert imported(saved(book))["parts"] == parts


def test_a_formula_that_an_ods_file_never_computed_is_a_fault(api):
    book = ods({"Cuts": [["Length", "Width", "Qty"], [900, 450]]})
    book.spreadsheet.getElementsByType(table.TableRow)[1].addElement(table.TableCell(formula="of:=1+2"))
    (fault,) = api.call("POST", "/v1/imports", saved(book)).json["errors"]
    assert (fault["code"], fault["pointer"]) == ("formula_without_value", "/rows/2/C")


def test_the_summary_counts_one_piece_in_the_singular():
    screen, terminal = os.openpty()
    command = [OFFCUT, "solve", "-", "--bar", "3000", "--iterations", "1"]
    with open(screen, "rb", buffering=0) as shown, open(terminal, "wb") as output:
        subprocess.run(command, input=b"Length,Qty\n1400,1\n", stdout=output, check=True)
        assert b"1 piece in 1 pattern;" in shown.read(4096)
