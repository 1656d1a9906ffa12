"""Independent readers open each export, and find every piece."""

import csv
import io
import json
import re
import subprocess
import xml.etree.ElementTree as ElementTree
from collections import Counter

import ezdxf
import openpyxl
import pytest
from readers import pdf_text

from harness import ROOT, TINY, example, offcut

NAMES = ["<script>", "=1+1", "Tür 左", 'a&b "c"', "Back"]
JOB = example("workshop") | {"solver": {"iterations": 8}}
for part, name in zip(JOB["parts"], NAMES, strict=True):
    part["label"] = name
ORDERED = {part["label"]: part["quantity"] for part in JOB["parts"]}


def export(*flags, job=JOB):
    done = offcut("solve", "-", *flags, data=json.dumps(job).encode())
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def drawn():
    """How often each name is drawn: once for each place in a pattern."""
    labels = {part["id"]: part["label"] for part in JOB["parts"]}
    return Counter(
        labels[piece["part"]] for pattern in json.loads(export())["patterns"] for piece in pattern["placements"]
    )


def test_the_pdf_names_every_piece(drawn):
    text = pdf_text(export("--format", "pdf"))
    assert all(text.count(f"{number}. {name}") == drawn[name] for number, name in enumerate(NAMES, 1)), text
    assert "Stock to pull" in text and "Cuts, in order" in text and "offcut" in text


def test_inches_show_as_fractions():
    job = {
        "unit": "in",
        "stock": [{"id": "ply", "length": 96, "width": 48}],
        "parts": [{"id": "a", "length": 23.625, "width": "1' 1/2\""}],
    }
    assert "23 5/8 × 12 1/2" in pdf_text(export("--format", "pdf", job=job))


@pytest.mark.parametrize(
    ("paper", "pages", "corner", "pitch"),
    [
        ("a4", 1, (6, 15.15), (66.04, 38.1)),
        ("letter", 1, (3, 12.7), (69.85, 25.4)),
        ("roll", 16, (0, 0), (101.6, 50.8)),
    ],
)
def test_each_piece_has_a_label_whose_code_scans(paper, pages, corner, pitch, tmp_path):
    pdf = export("--format", "labels", "--paper", paper, "--parts", ",".join(part["id"] for part in JOB["parts"]))
    text = pdf_text(pdf)
    assert (
        {name: text.count(name) for name in NAMES} == ORDERED
        and text.count("\f") == pages
        and text.count("Order 1042") == 16
    )
    # One label at a time, at 8 dots a millimetre, as a scanner sees it: a page of codes confuses zbar.
    for label in range(16):
        page, column, row = (1, label % 3, label // 3) if pages == 1 else (label + 1, 0, 0)
        box = (corner[0] + column * pitch[0], corner[1] + row * pitch[1], *pitch)
        crop = [word for flag, mm in zip("xyWH", box, strict=True) for word in (f"-{flag}", str(round(8 * mm)))]
        render = ["pdftoppm", "-r", "203.2", "-gray", "-singlefile", "-f", str(page), *crop, "-", tmp_path / str(label)]
        subprocess.run(render, input=pdf, check=True)
    scan = ["zbarimg", "-q", "--raw", "-Sdisable", "-Sqrcode.enable", *tmp_path.iterdir()]
    codes = subprocess.run(scan, capture_output=True, text=True, check=True).stdout.split()
    assert Counter(codes) == {part["id"]: part["quantity"] for part in JOB["parts"]}


def test_the_svg_holds_text_and_no_markup_of_the_users(drawn):
    elements = list(ElementTree.fromstring(export("--format", "svg")).iter())
    assert {element.tag.split("}")[1] for element in elements} == {"svg", "title", "g", "rect", "path", "text"}
    texts = [element.text or "" for element in elements]
    assert all(
        sum(f"{number}. {name}" in text for text in texts) == drawn[name] for number, name in enumerate(NAMES, 1)
    )


def strictly_read(dxf):
    """ezdxf adds what a file lacks without a word, so the structure is checked on the file's own tags."""
    lines = dxf.decode().splitlines()
    tags = [(int(code), value) for code, value in zip(lines[::2], lines[1::2], strict=True)]
    sections = [tags[place + 1][1] for place, tag in enumerate(tags) if tag == (0, "SECTION")]
    assert sections == ["HEADER", "CLASSES", "TABLES", "BLOCKS", "ENTITIES", "OBJECTS"]
    seed, *handles = (int(value, 16) for code, value in tags if code in (5, 105))
    assert len(set(handles)) == len(handles) and max(handles) < seed
    assert {int(value, 16) for code, value in tags if code in (330, 340, 350, 390)} <= {0, *handles}
    assert all(tags[place + 2][0] == 5 for place, tag in enumerate(tags) if tag == (0, "TABLE"))
    document = ezdxf.read(io.StringIO(dxf.decode()))
    auditor = document.audit()
    assert not auditor.errors and not auditor.fixes
    return document


def test_a_caret_is_escaped_once():
    job = JOB | {"parts": [JOB["parts"][0] | {"label": "x^2"}]}
    assert "x^2" in [
        text.plain_text() for text in strictly_read(export("--format", "dxf", job=job)).modelspace().query("TEXT")
    ]


def test_the_dxf_has_units_layers_and_every_piece(drawn):
    document = strictly_read(export("--format", "dxf"))
    assert document.units == ezdxf.units.MM
    assert {"STOCK", "PARTS", "CUTS", "TEXT"} <= {layer.dxf.name for layer in document.layers}
    space = document.modelspace()
    outlines = [outline.get_points("xy") for outline in space.query('LWPOLYLINE[layer=="PARTS"]')]
    assert len(outlines) == drawn.total() and (2100, 578) in {
        (round(c[0] - a[0]), round(c[1] - a[1])) for a, _, c, _ in outlines
    }
    assert (
        Counter(text.plain_text() for text in space.query("TEXT")) >= drawn
        and len(space.query('LINE[layer=="CUTS"]')) > 0
    )


def test_the_workbook_keeps_numbers_and_text_apart():
    book = openpyxl.load_workbook(io.BytesIO(export("--format", "xlsx")))
    header, *rows = book["Pieces"].rows
    cells = [dict(zip((cell.value for cell in header), row, strict=True)) for row in rows]
    assert {
        name: sum(row["quantity"].value for row in cells if row["label"].value == name) for name in NAMES
    } == ORDERED
    assert {(row["label"].data_type, row["order"].data_type, row["length"].data_type) for row in cells} == {
        ("s", "s", "n")
    }
    assert book["Stock"].max_row == 4


def test_the_csv_lists_every_piece_and_runs_no_formula():
    rows = list(csv.DictReader(io.StringIO(export("--format", "csv").decode("utf-8-sig"))))
    assert sum(int(row["quantity"]) for row in rows) == 16
    assert {row["label"] for row in rows} == {"'=1+1", *NAMES} - {"=1+1"}
    offcuts = json.loads(
        offcut("import", "-", "--kind", "stock", data=export("--format", "csv", "--list", "offcuts")).stdout
    )
    assert offcuts["stock"] == json.loads(export())["remnants"]


def test_a_roll_job_shows_each_run():
    job = example("rolls") | {"solver": {"algorithm": "roll-sequential"}}
    text = pdf_text(export("--format", "pdf", job=job))
    assert all(f"Run {length} m" in text for length in (60, 40, 140, 30.6)) and text.count("Knives at") == 4
    assert pdf_text(export("--format", "labels", job=job)).count(", lane ") == 1150
    strictly_read(export("--format", "dxf", job=job))


def one_label(id, label):
    return export(
        "--format",
        "labels",
        "--paper",
        "roll",
        job=TINY | {"parts": [{"id": id, "label": label, "length": 5, "width": 5}]},
    )


@pytest.mark.parametrize("id", ["Tür", "Дверь 3", "左扉"])
def test_a_code_in_any_script_scans_as_itself(id, tmp_path):
    subprocess.run(
        ["pdftoppm", "-r", "203", "-gray", "-singlefile", "-", tmp_path / "label"], input=one_label(id, "a"), check=True
    )
    assert (
        subprocess.run(
            ["zbarimg", "-q", "--raw", tmp_path / "label.pgm"], capture_output=True, text=True, check=True
        ).stdout.strip()
        == id
    )


def test_korean_is_printed_in_a_font_that_the_image_has():
    fonts = subprocess.run(
        ["pdffonts", "-"], input=one_label("a", "문짝"), capture_output=True, check=True
    ).stdout.decode()
    assert len([line for line in fonts.splitlines()[2:] if "DejaVu" not in line]) == 1
    assert "fonts-nanum" in (ROOT / "Dockerfile").read_text()


def test_bars_bands_and_saw_time_are_in_every_export():
    job = example("wardrobe") | {"solver": {"iterations": 2}}
    paper, labels = (pdf_text(export("--format", kind, job=job)) for kind in ("pdf", "labels"))
    assert all(
        words in paper
        for words in ("3 × 858 (7. Hanging rail)", "Oak 23x1 13.97 m", "Saw time", "Total cost", "trim 10")
    )
    assert (
        labels.count("Hanging rail") == 4
        and "piece 4/4" in labels
        and "top Oak 23x1" in labels
        and "Offcut" in labels.split()
    )
    book = openpyxl.load_workbook(io.BytesIO(export("--format", "xlsx", job=job)))
    assert sum(row[6] for row in book["Pieces"].values if row[2] == "rail") == 4
    assert dict(book["Totals"].values)["saw_cost"] > 0 and book["Bands"].max_row == 3
    texts = [text.plain_text() for text in strictly_read(export("--format", "dxf", job=job)).modelspace().query("TEXT")]
    assert "Hanging rail" in texts
    offcuts = json.loads(offcut("import", "-", data=export("--format", "csv", "--list", "offcuts", job=job)).stdout)
    assert offcuts["stock"] == json.loads(export(job=job))["remnants"]


def test_every_page_of_cuts_has_the_drawing_the_job_and_the_date(api):
    path = api.solve(TINY | {"parts": [{"id": "a", "length": 10, "width": 10, "quantity": 100}]})
    _, *pages, _ = pdf_text(api.call("GET", f"{path}/plan.pdf").body).split("\f")
    assert len(pages) > 1
    for page in pages:
        assert "Cuts, in order" in page and page.count("10 × 10") >= 100
        assert re.search(rf"Job {path.split('/')[-1]}, \d{{4}}-\d\d-\d\d", page)
