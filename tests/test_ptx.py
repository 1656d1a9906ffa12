"""PTX out is read back by a reader of our own, and PTX in gives the same order."""

import json
from collections import Counter

import pytest
from readers import Ptx

from harness import ROOT, example, offcut

SHEET = {"id": "s", "length": 2000, "width": 1000, "thickness": 18}
PART = {"id": "a", "length": 600, "width": 400, "quantity": 3}


def solve(job, *flags):
    return offcut("solve", "-", "--iterations", 4, *flags, data=json.dumps(job).encode())


def ptx(job):
    done = solve(job, "--format", "ptx")
    assert done.returncode == 0, done.stderr
    return Ptx(done.stdout)


@pytest.mark.parametrize("name", sorted({path.stem for path in (ROOT / "examples").glob("*.json")} - {"rolls"}))
def test_each_piece_lies_where_the_plan_has_it(name):
    job = example(name)
    patterns = json.loads(solve(job).stdout)["patterns"]
    placed = [
        sorted(
            (piece["part"], piece["x"], piece["y"], piece["length"], piece["width"]) for piece in pattern["placements"]
        )
        for pattern in patterns
    ]
    assert [sorted(layout) for layout in ptx(job).layouts] == placed


def test_books_kerf_and_trims_are_in_the_file():
    file = ptx(example("beam-saw"))
    assert file.tables["MATERIALS"][0][2:15] == [
        "White_18",
        "White 18",
        "18",
        "5",
        "4.4",
        "4.4",
        *["10"] * 4,
        *["0"] * 3,
    ]
    assert all(int(cycles) == -(-int(run) // 5) for _, _, _, _, run, cycles, *_ in file.tables["PATTERNS"])


def test_a_users_text_adds_no_field_or_record_and_codes_stay_apart():
    long = "x" * 60
    ids = ['a,"b"\r\nCUTS,1', "Tür", "TUR", long + "1", long + "2", "=1+1"]
    job = {"name": "A,B\nJOBS,2", "stock": [SHEET], "parts": [PART | {"id": id, "label": id} for id in ids]}
    done = solve(job, "--format", "ptx")
    file = Ptx(done.stdout)
    assert len(file.tables["JOBS"]) == 1 and {len(row) for row in file.tables["PARTS_REQ"]} == {11}
    assert len({code.upper() for code in file.pieces()}) == len(ids) and max(map(len, file.pieces())) == 50
    assert b"could not tell apart" in done.stderr and "could not tell apart" in file.tables["NOTES"][0][2]


def test_sixteenths_are_rounded_with_a_note_and_still_close():
    part = PART | {"length": "23 1/16", "width": "11 3/16", "quantity": 9}
    file = ptx(
        {"unit": "in", "stock": [SHEET | {"length": 96, "width": 48}], "parts": [part], "cutting": {"kerf": "1/8"}}
    )
    assert file.pieces() == {"a": 9} and "rounded to 0.001 in" in file.tables["NOTES"][0][2]


@pytest.mark.parametrize(
    ("job", "reason"),
    [
        (example("rolls"), "no form for rolls"),
        ({"stock": [SHEET | {"thickness": None}], "parts": [PART]}, "needs a thickness"),
        ({"stock": [SHEET | {"length": 12000}], "parts": [PART]}, "sizes up to 9999.9"),
        (
            {"stock": [SHEET | {"length": 1999.98}], "parts": [PART | {"length": 666.66, "width": 1000}]},
            "no longer add up",
        ),
    ],
)
def test_what_the_format_cannot_hold_is_refused(job, reason):
    done = solve(job, "--format", "ptx")
    assert done.returncode == 1 and not done.stdout and reason in done.stderr.decode()


def test_an_export_imports_as_the_same_order(api):
    job = example("beam-saw")
    path = api.solve(job | {"solver": {"iterations": 2}})
    read = api.call("POST", "/v1/imports", api.call("GET", f"{path}/plan.ptx").body).json

    def sizes(parts):
        return Counter((part["length"], part["width"], part["quantity"], part.get("rotate", False)) for part in parts)

    assert sizes(read["parts"]) == sizes(job["parts"]) and read["kerf"] == 4.4
    (board,) = read["stock"]
    assert board.items() >= {"length": 2800, "width": 2070, "thickness": 18, "cost": 58}.items()
    assert f"{api.get(path)['metrics']['sheets']} boards" in " ".join(read["warnings"])


def test_flags_plan_a_cut_list_for_a_beam_saw():
    flags = (
        "--sheet",
        "2800x2070",
        "--saw",
        "beam",
        "--cost",
        50,
        "--cost-per-hour",
        90,
        "--min-waste",
        5,
        "--format",
        "ptx",
    )
    done = offcut("solve", "-", *flags, "--iterations", 2, data=b"Length,Width,Thickness,Qty\n1380,1000,18,48\n")
    assert b"read 48 pieces of 1 part" in done.stderr
    assert Ptx(done.stdout).tables["PATTERNS"][0][4:7] == ["12", "3", "4"]
