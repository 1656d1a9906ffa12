"""Seeded jobs, drawn by published schemes and by our own."""

import random

from harness import Doc


def _parts(draw: random.Random, count: int, length: tuple[int, int], width: tuple[int, int], demand: str) -> list[Doc]:
    def quantity() -> int:
        is_small = demand == "S" or (demand == "V" and draw.random() < 0.5)
        return 1 if demand == "1" else draw.randint(1, 25) if is_small else draw.randint(100, 200)

    return [
        {"id": f"p{index}", "length": draw.randint(*length), "width": draw.randint(*width), "quantity": quantity()}
        for index in range(count)
    ]


def _sheets(draw: random.Random, count: int, length: tuple[int, int], width: tuple[int, int]) -> list[Doc]:
    return [
        {"id": f"s{index}", "length": draw.randint(*length), "width": draw.randint(*width)} for index in range(count)
    ]


def mixed(kind: str, stages: int | None = 3) -> Doc:
    """Alvarez-Valdes, Parajon and Tamarit (2002), section 5.1: A, B or C part types, with S, L or V demand."""
    draw = random.Random(kind)
    types = 21 + 10 * "ABC".index(kind[0]) + draw.randrange(10)
    stock = _sheets(draw, draw.randint(3, 5), (1400, 2000), (700, 1000))
    return {
        "stock": stock,
        "parts": _parts(draw, types, (140, 1000), (70, 500), kind[1]),
        "cutting": {"stages": stages},
    }


def beasley(types: int, sizes: int) -> Doc:
    """Beasley (1985), section 6, with 250 as the largest side and no optional pieces."""
    draw = random.Random(types)
    parts = [part | {"quantity": 20} for part in _parts(draw, types, (63, 125), (63, 125), "1")]
    return {"stock": _sheets(draw, sizes, (125, 250), (125, 250)), "parts": parts, "cutting": {"stages": 3}}


def panels(types: int, demand: str) -> Doc:
    """Our own: furniture panels that may turn, on one board size, with a kerf and trims."""
    parts = [part | {"rotate": True} for part in _parts(random.Random(types), types, (150, 1600), (80, 800), demand)]
    stock = [{"id": "board", "length": 2800, "width": 2070, "trim": 10}]
    return {"stock": stock, "parts": parts, "cutting": {"kerf": 4, "stages": 3}}


def one_sheet(types: int) -> Doc:
    """Our own: the fullest single sheet from a few copies of each part, all optional and worth their area."""
    draw = random.Random(types)
    parts = [
        part | {"quantity": 0, "max_quantity": draw.randint(1, 5), "value": part["length"] * part["width"]}
        for part in _parts(draw, types, (50, 400), (40, 300), "1")
    ]
    stock = [{"id": "sheet", "length": 900, "width": 700, "quantity": 1, "cost": 0}]
    return {"stock": stock, "parts": parts, "cutting": {"stages": None}}


def odd_sheets(types: int) -> Doc:
    """Our own: hundreds of different small parts, on a few sheets of very different sizes."""
    draw = random.Random(types)
    stock = [sheet | {"quantity": 3} for sheet in _sheets(draw, 5, (400, 1500), (200, 700))]
    return {"stock": stock, "parts": _parts(draw, types, (20, 180), (15, 130), "1"), "cutting": {"stages": None}}


def finer(job: Doc, steps: int) -> Doc:
    """The same job, with every part's sizes moved off whole numbers onto 1/steps."""
    draw = random.Random(steps)

    def moved(part: Doc) -> Doc:
        return part | {side: round(part[side] + draw.randrange(steps) / steps, 6) for side in ("length", "width")}

    return job | {"parts": [moved(part) for part in job["parts"]]}
