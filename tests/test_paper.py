"""What the printed plan and the labels say, and what they draw."""

import io
import json
import re
import subprocess

import openpyxl
import pytest
from readers import darkness, pdf_text

from harness import TINY, example, offcut

TAPES = {
    "stock": [{"id": "roll", "kind": "roll", "width": 1300, "trim": 10}],
    "parts": [{"id": "tape", "length": 5000, "width": 4, "quantity": 320}],
    "solver": {"iterations": 1},
}


def export(job, kind, *flags):
    done = offcut("solve", "-", "--format", kind, *flags, data=json.dumps(job).encode())
    assert done.returncode == 0, done.stderr
    return done.stdout


def one_part(**part):
    return {"stock": [{"id": "s", "length": 2440, "width": 1220}], "parts": [{"id": "a"} | part]}


@pytest.mark.parametrize(("trim", "knives"), [(10, ["10 (trim 10)", "510", "1010"]), (0, ["500"])])
def test_a_roll_has_a_knife_for_each_trim_and_none_on_its_own_edge(trim, knives):
    job = {"stock": [{"id": "r", "kind": "roll", "width": 1000 + 2 * trim, "trim": trim}]}
    job["parts"] = [{"id": "a", "length": 700, "width": 500, "quantity": 2}]
    assert "; ".join(knives) + "\n" in pdf_text(export(job, "pdf"))
    _, *rows = openpyxl.load_workbook(io.BytesIO(export(job, "xlsx")))["Runs"].values
    assert [(row[2], row[5]) for row in rows] == [(700, knife) for knife in knives]


def test_narrow_tapes_are_not_a_black_bar():
    pdf = export(TAPES, "pdf")
    assert darkness(pdf, page=2, box=(200, 100, 400, 240)) < 0.15 and "320 lanes of 4" in pdf_text(pdf)


def test_a_tall_part_stands_tall_on_its_label_with_the_band_on_its_long_edge():
    pdf = export(one_part(length=300, width=900, bands={"left": "Oak"}), "labels", "--paper", "roll")
    svg = subprocess.run(["pdftocairo", "-svg", "-", "-"], input=pdf, capture_output=True, check=True).stdout
    lines = {"0.3": [], "2.2": []}
    for width, path in re.findall(r'stroke-width[:="]+(0.3|2.2)\b.*? d="(.*?)"', svg.decode()):
        x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", path))
        lines[width].append((abs(x2 - x1), abs(y2 - y1)))
    ((band_across, band_up),) = lines["2.2"]
    assert band_across == 0 and band_up > 2 * max(across for across, _ in lines["0.3"])


def test_a_letter_label_keeps_all_four_bands():
    bands = {edge: f"ABS {edge} Halifax oak 23x1" for edge in ("left", "right", "bottom", "top")}
    job = one_part(label="Door of the tall unit", length=700, width=400, bands=bands, edging=1, order="2214")
    text = " ".join(pdf_text(export(job | {"name": "Kitchen"}, "labels", "--paper", "letter")).split())
    assert all(band in text for band in bands.values()) and "Cut 698 × 398" in text


def test_a_reprint_has_as_many_labels_as_asked():
    job = one_part(length=100, width=100, quantity=80)
    assert pdf_text(export(job, "labels", "--parts", "a", "--counts", "2", "--paper", "roll")).count("\f") == 2
    for counts in ("81", "1,1", "0"):
        flags = ("--format", "labels", "--parts", "a", "--counts", counts)
        assert offcut("solve", "-", *flags, data=json.dumps(job).encode()).returncode != 0


def test_a_bar_that_fits_exactly_gets_no_last_cut():
    job = {"stock": [{"id": "b", "kind": "bar", "length": 2003}], "parts": [{"id": "a", "length": 1000, "quantity": 2}]}
    job["cutting"] = {"kerf": 3}
    ((step,),) = json.loads(export(job, "steps"))["bars"]
    assert step["comes_off"] == ["a (1)", "a (1) right of the cut"] and "needs no cut" in pdf_text(export(job, "pdf"))


def test_a_pattern_page_has_orders_groups_and_surplus():
    _, *pages = pdf_text(export(example("wardrobe") | {"solver": {"iterations": 2}}, "pdf")).split("\f")
    assert any("(group " in page and "Heavy dashed frame" in page for page in pages)
    job = one_part(length=1220, width=610, quantity=7, order="K-12") | {
        "goal": {"allow_surplus": True, "max_patterns": 1}
    }
    page = pdf_text(export(job, "pdf")).split("\f")[1]
    assert "K-12" in page and "Surplus, in all: 1 × 1. a" in page
    assert pdf_text(export(job, "labels")).count("(surplus)") == 1


def test_a_plan_of_bars_states_their_waste():
    job = {"stock": [{"id": "b", "kind": "bar", "length": 1000}], "parts": [{"id": "a", "length": 750}]}
    assert dict(openpyxl.load_workbook(io.BytesIO(export(job, "xlsx")))["Totals"].values)["waste_percent"] == 25


@pytest.mark.parametrize("name", ["לוח אלון", "لوح بلوط"])
def test_a_name_from_the_right_leaves_the_sizes_in_their_order(name):
    job = one_part(length=700, width=400)
    job["stock"][0]["id"] = name
    boxes = subprocess.run(
        ["pdftotext", "-bbox", "-f", "2", "-", "-"], input=export(job, "pdf"), capture_output=True, check=True
    )
    lefts = [float(re.search(rf'xMin="([\d.]+)"[^>]*>{size}<', boxes.stdout.decode())[1]) for size in (2440, 1220)]
    assert 0 < lefts[1] - lefts[0] < 60


def test_money_and_inches_have_their_names():
    assert "Saw cost" in pdf_text(export(example("wardrobe") | {"solver": {"iterations": 1}}, "pdf"))
    assert "Sizes are in inches" in pdf_text(export(TINY | {"unit": "in"}, "pdf"))


def test_a_download_is_named_after_its_job(api):
    named, unnamed = api.solve(TINY | {"name": 'Küche "A"/2\r\n'}), api.solve(TINY)
    disposition = api.call("GET", f"{named}/labels.pdf").headers["Content-Disposition"]
    assert (
        disposition == "inline; filename=\"Kuche-A-2-labels.pdf\"; filename*=UTF-8''K%C3%BCche%2DA%2D2%2Dlabels%2Epdf"
    )
    assert unnamed.split("/")[-1] in api.call("GET", f"{unnamed}/plan.csv").headers["Content-Disposition"]


def test_a_name_is_not_repeated_as_a_material_a_length_or_an_id():
    bars = [("frame 6000", "frame"), ("sashes", "sash")]
    job = {
        "stock": [{"id": name, "kind": "bar", "length": 6000, "material": material} for name, material in bars],
        "parts": [{"id": f"{material}-rail", "length": 900, "material": material} for _, material in bars],
        "solver": {"iterations": 1},
    }
    text = pdf_text(export(job, "pdf"))
    assert "of frame 6000 mm" in text and "mm, frame" not in text and "sashes, 6000 mm, sash" in text
    assert not re.search(r"\bId\b|frame-rail +frame-rail", text)
    job["parts"][0]["label"] = "Head"
    assert "frame-rail" in pdf_text(export(job, "pdf"))
