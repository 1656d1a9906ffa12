"""Solves a job in whole numbers with PackingSolver, checks the layouts, and prints the waste in percent.

Usage: rival.py JOB.json SECONDS MODE. It prints `null` if PackingSolver has no whole plan in that time.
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


def objective(job: Doc) -> Any:
    if not any(part["quantity"] for part in job["parts"]):
        return packing.Objective.Knapsack
    return packing.Objective.BinPacking if len(job["stock"]) == 1 else packing.Objective.VariableSizedBinPacking


def solve(job: Doc, seconds: float, mode: str) -> tuple[Any, list[tuple[int, int]]]:
    """One kerf is added to every part and sheet, and the trims come off, so both solvers face the same rules."""
    kerf = job["cutting"].get("kerf", 0)
    builder = packing.InstanceBuilder()
    builder.set_objective(objective(job))
    if job["cutting"]["stages"] is None:
        builder.set_number_of_stages_unlimited()
    else:
        builder.set_number_of_stages(job["cutting"]["stages"])
    builder.set_cut_type(packing.CutType.NonExact)
    builder.set_first_stage_orientation(packing.CutOrientation.Any)
    rooms = [
        (s["length"] + kerf - 2 * s.get("trim", 0), s["width"] + kerf - 2 * s.get("trim", 0)) for s in job["stock"]
    ]
    pieces = sum(part["quantity"] for part in job["parts"])
    for sheet, room in zip(job["stock"], rooms, strict=True):
        builder.add_bin_type(*room, cost=sheet["length"] * sheet["width"], copies=sheet.get("quantity", pieces))
    for part in job["parts"]:
        size = (part["length"] + kerf, part["width"] + kerf)
        amounts = {"copies": part["quantity"]} if pieces else {"copies": part["max_quantity"], "profit": part["value"]}
        builder.add_item_type(*size, oriented=not part.get("rotate"), **amounts)
    parameters = packing.OptimizeParameters()
    parameters.verbosity_level = 0
    parameters.time_limit = seconds
    if mode != "default":
        setattr(parameters, f"use_{mode}", True)
    return packing.optimize(builder.build(), parameters).solution, rooms


def overlap(a: Box, b: Box) -> bool:
    return max(a[0], b[0]) < min(a[1], b[1]) and max(a[2], b[2]) < min(a[3], b[3])


def waste_percent(job: Doc, seconds: float, mode: str) -> float | None:
    solution, rooms = solve(job, seconds, mode)
    kerf = job["cutting"].get("kerf", 0)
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
    parts = list(enumerate(job["parts"]))
    if not area or any(made[index] < part["quantity"] for index, part in parts):
        return None
    kept = {index: min(made[index], part.get("max_quantity", part["quantity"])) for index, part in parts}
    covered: int = sum(kept[index] * part["length"] * part["width"] for index, part in parts)
    return 100 * (1 - covered / area)


if __name__ == "__main__":
    _, path, limit, algorithm = sys.argv
    print(json.dumps(waste_percent(json.loads(Path(path).read_text()), float(limit), algorithm)))
