"""Solves a job in whole numbers with PackingSolver, checks the layouts, and prints the area of the sheets used.

Usage: rival.py JOB.json SECONDS. It prints `null` if PackingSolver has no whole plan in that time.
"""

import json
import sys
from collections import Counter
from itertools import combinations
from pathlib import Path
from typing import Any

import packingsolver.rectangleguillotine as packing

from harness import Doc

Box = tuple[int, int, int, int]


def solve(job: Doc, seconds: float) -> tuple[Any, list[tuple[int, int]]]:
    """One kerf is added to every part and sheet, and the trims come off, so both solvers face the same rules."""
    kerf, builder = job["cutting"].get("kerf", 0), packing.InstanceBuilder()
    objectives = packing.Objective
    builder.set_objective(objectives.BinPacking if len(job["stock"]) == 1 else objectives.VariableSizedBinPacking)
    builder.set_number_of_stages(job["cutting"]["stages"])
    builder.set_cut_type(packing.CutType.NonExact)
    builder.set_first_stage_orientation(packing.CutOrientation.Any)
    rooms = [
        (s["length"] + kerf - 2 * s.get("trim", 0), s["width"] + kerf - 2 * s.get("trim", 0)) for s in job["stock"]
    ]
    for sheet, room in zip(job["stock"], rooms, strict=True):
        builder.add_bin_type(
            *room, cost=sheet["length"] * sheet["width"], copies=sum(p["quantity"] for p in job["parts"])
        )
    for part in job["parts"]:
        size = (part["length"] + kerf, part["width"] + kerf)
        builder.add_item_type(*size, oriented=not part.get("rotate"), copies=part["quantity"])
    parameters = packing.OptimizeParameters()
    parameters.verbosity_level, parameters.time_limit = 0, seconds
    return packing.optimize(builder.build(), parameters).solution, rooms


def overlap(a: Box, b: Box) -> bool:
    return max(a[0], b[0]) < min(a[1], b[1]) and max(a[2], b[2]) < min(a[3], b[3])


def stock_area(job: Doc, seconds: float) -> int | None:
    (solution, rooms), kerf = solve(job, seconds), job["cutting"].get("kerf", 0)
    area, made = 0, Counter[int]()
    for sheet in (solution.bin(index) for index in range(solution.number_of_different_bins())):
        pieces = [node for node in sheet.nodes if node.item_type_id >= 0 and node.f != -1]
        (length, width), stock = rooms[sheet.bin_type_id], job["stock"][sheet.bin_type_id]
        for piece in pieces:
            part, size = job["parts"][piece.item_type_id], (piece.r - piece.l - kerf, piece.t - piece.b - kerf)
            assert (part["length"], part["width"]) in (size, size[::-1] if part.get("rotate") else size), "a wrong size"
            assert min(piece.l, piece.b, length - piece.r, width - piece.t) >= 0, "a piece is off its sheet"
            made[piece.item_type_id] += sheet.copies
        assert not any(overlap(a, b) for a, b in combinations([(p.l, p.r, p.b, p.t) for p in pieces], 2)), (
            "pieces overlap"
        )
        area += sheet.copies * stock["length"] * stock["width"]
    return area if all(made[index] >= part["quantity"] for index, part in enumerate(job["parts"])) else None


if __name__ == "__main__":
    print(json.dumps(stock_area(json.loads(Path(sys.argv[1]).read_text()), float(sys.argv[2]))))
