"""Random runs of everything that changes stock, against a plain ledger. Each is applied once, or refused."""

import random
from collections import Counter
from dataclasses import dataclass, field

import pytest

MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4}
STEPS = 70
BOARDS = {
    "oak": {"material": "Oak", "length": 2000, "width": 1000, "thickness": 18, "trim": 10, "quantity": 4},
    "spare": {"material": "Oak", "length": 900, "width": 600, "thickness": 18, "quantity": 2, "use_first": True},
    "film": {"material": "Film", "kind": "roll", "length": 6000, "width": 1000},
    "tube": {"material": "Steel", "kind": "bar", "length": 3000, "quantity": 3},
}


def in_mm(size, unit):
    return round(size * MILLIMETRES[unit], 2)


@dataclass(frozen=True)
class Board:
    kind: str
    material: str
    # Length (none for a roll), width, thickness and the four trims, in millimetres.
    sizes: tuple
    is_remnant: bool = field(compare=False)

    @property
    def leaves_when_used_up(self):
        return self.is_remnant or self.kind == "roll"


def read_entry(entry, unit):
    """The board, and how much of it there is."""
    kind, trim = entry.get("kind", "sheet"), entry.get("trim", {})
    trims = [trim.get(edge, 0) if isinstance(trim, dict) else trim for edge in ("left", "right", "bottom", "top")]
    sizes = [0 if kind == "roll" else entry["length"], entry.get("width", 0), entry.get("thickness", 0), *trims]
    board = Board(kind, entry["material"], tuple(in_mm(size, unit) for size in sizes), entry.get("use_first", False))
    return board, in_mm(entry["length"], unit) if kind == "roll" else entry["quantity"]


def with_units(id, entry):
    return {"id": id} | {
        name: f"{value} mm" if name in ("length", "width", "thickness", "trim") else value
        for name, value in entry.items()
    }


@dataclass
class Job:
    path: str

    uses: dict
    offcuts: list
    offcut_ids: list | None = None


class Run:
    def __init__(self, api, seed):
        self.api, self.random = api, random.Random(seed)
        self.unit = list(MILLIMETRES)[seed % 4]
        stock = [with_units(id, entry) for id, entry in BOARDS.items()]
        created = api.call("POST", "/v1/catalogues", {"unit": self.unit, "stock": stock})
        self.id, self.path = created.json["id"], created.headers["Location"]
        self.ledger = {id: read_entry(entry, "mm") for id, entry in BOARDS.items()}
        self.jobs, self.sent, self.ids_given, self.outcomes = [], [], set(), Counter()

    def send(self, method, path, body, is_possible):
        """Returns the answer if the change was made."""
        key = {"Idempotency_Key": f"{self.id}-{self.outcomes.total()}"} if method in ("POST", "PATCH") else {}
        reply = self.api.call(method, path, body, **key)
        self.outcomes[method, path.endswith("/commit"), is_possible] += 1
        if not is_possible:
            assert reply.status in (404, 409, 422) and reply.json["detail"], (method, path, reply.body)
            return None
        assert reply.status in (200, 204), (method, path, reply.body)
        self.sent += [(method, path, body, key)] if key else []
        return reply

    def has(self, id, board, amount):
        return id in self.ledger and self.ledger[id][0] == board and self.ledger[id][1] >= amount

    def add(self, id, board, amount):
        board, had = self.ledger.get(id, (board, 0))
        self.ledger[id] = (board, round(had + amount, 2))
        if self.ledger[id][1] == 0 and board.leaves_when_used_up:
            del self.ledger[id]

    def accept(self, reply):
        if reply.status != 200 or reply.json["status"] != "succeeded":
            assert reply.status in (200, 422), reply.body
            return
        path, plan = reply.headers["Location"], reply.json["plan"]
        uses = {}
        for usage in plan["metrics"]["by_stock"]:
            amount = usage.get("bars") or usage["sheets"] or in_mm(usage["roll_length"], plan["unit"])
            uses[usage["stock"]] = (self.ledger[usage["stock"]][0], amount)
        offcuts = [
            read_entry(remnant, plan["unit"])[0] for remnant in plan["remnants"] for _ in range(remnant["quantity"])
        ]
        self.jobs.append(Job(path, uses, offcuts))

    def solve(self):
        material, unit = self.random.choice(["Oak", "Oak", "Film", "Steel"]), self.random.choice(list(MILLIMETRES))
        part = {"id": "part", "material": material, "length": f"{self.random.choice([500, 800, 1500])} mm"}
        part |= {"quantity": self.random.randint(1, 3)} | ({} if material == "Steel" else {"width": "550 mm"})
        cutting = {} if material == "Film" else {"min_offcut": {"length": "300 mm", "width": "300 mm"}}
        job = {"catalogue": self.id, "unit": unit, "parts": [part], "cutting": cutting, "solver": {"iterations": 1}}
        self.accept(self.api.call("POST", "/v1/jobs", job, Prefer="wait=60"))

    def recut(self):
        job = self.random.choice(self.jobs)
        self.accept(self.api.call("POST", f"{job.path}/recut", {"parts": [{"id": "part"}]}, Prefer="wait=60"))

    def commit(self):
        job = self.random.choice(self.jobs[-3:])
        is_committed = job.offcut_ids is not None
        reply = self.send(
            "POST", f"{job.path}/commit", None, is_committed or all(self.has(id, *use) for id, use in job.uses.items())
        )
        if reply and not is_committed:
            job.offcut_ids = reply.json["changes"]["offcuts"]
            assert not self.ids_given & set(job.offcut_ids)
            self.ids_given |= set(job.offcut_ids)
            for id, (board, amount) in job.uses.items():
                self.add(id, board, -amount)
            for id, board in zip(job.offcut_ids, job.offcuts, strict=True):
                self.add(id, board, 1)

    def undo(self):
        job = self.random.choice([job for job in self.jobs if job.offcut_ids is not None] or self.jobs)
        if job.offcut_ids is None:
            self.send("DELETE", f"{job.path}/commit", None, True)
            return
        offcuts = list(zip(job.offcut_ids, job.offcuts, strict=True))
        fits = all(id not in self.ledger or self.has(id, board, 0) for id, (board, _) in job.uses.items())
        if self.send("DELETE", f"{job.path}/commit", None, fits and all(self.has(*offcut, 1) for offcut in offcuts)):
            job.offcut_ids = None
            for id, board in offcuts:
                self.add(id, board, -1)
            for id, (board, amount) in job.uses.items():
                self.add(id, board, amount)

    def count(self):
        id = self.random.choice(sorted(self.ledger))
        board, had = self.ledger[id]
        field, number = self.random.choice([("change", -2), ("change", 1), ("change", 3), ("quantity", 2)])
        # A roll moves by lengths that every unit holds exactly.
        amount = number * 1270 if board.kind == "roll" else number
        sent = round(amount / MILLIMETRES[self.unit], 6) if board.kind == "roll" else number
        change = amount if field == "change" else amount - had
        if self.send("PATCH", f"{self.path}/stock/{id}", {field: sent}, had + change >= 0):
            self.add(id, board, change)

    def deliver(self):
        id = self.random.choice(["oak", "film", "tube"])
        board, amount = read_entry(BOARDS[id], "mm")
        delivery = {"unit": "cm", "stock": [with_units(id, BOARDS[id])]}
        if self.send("POST", f"{self.path}/deliveries", delivery, id not in self.ledger or self.has(id, board, 0)):
            self.add(id, board, amount)

    def edit(self):
        id = self.random.choice(sorted(BOARDS))
        entry = BOARDS[id] | self.random.choice([{}, {}, {"thickness": 25}])
        self.send("PUT", f"{self.path}/stock/{id}", with_units(id, entry), True)
        self.ledger[id] = read_entry(entry, "mm")

    def upload(self):
        self.unit = self.random.choice(list(MILLIMETRES))
        upload = {"unit": self.unit, "stock": [with_units(id, entry) for id, entry in BOARDS.items()]}
        self.send("PUT", f"{self.path}?keep_remnants=true", upload, True)
        kept = {id: entry for id, entry in self.ledger.items() if id in self.ids_given}
        self.ledger = kept | {id: read_entry(entry, "mm") for id, entry in BOARDS.items()}

    def remove(self):
        id = self.random.choice(sorted({*BOARDS, *self.ledger}))
        if self.send("DELETE", f"{self.path}/stock/{id}", None, id in self.ledger):
            del self.ledger[id]

    def repeat(self):
        for method, path, body, key in self.random.sample(self.sent, min(3, len(self.sent))):
            assert self.api.call(method, path, body, **key).status == 200

    def check(self):
        catalogue = self.api.get(self.path)
        assert {entry["id"]: read_entry(entry, catalogue["unit"]) for entry in catalogue["stock"]} == self.ledger

    def check_movements(self):
        moved, query = Counter(), "?limit=200"
        while query:
            page = self.api.get(f"{self.path}/movements{query}")
            for movement in page["items"]:
                moved[movement["stock"]] += movement["change"]
            query = page["next_cursor"] and f"?limit=200&cursor={page['next_cursor']}"
        counts = {entry["id"]: entry.get("quantity", entry["length"]) for entry in self.api.get(self.path)["stock"]}
        assert moved == pytest.approx({id: counts.get(id, 0) for id in {*moved, *counts}}, abs=1e-9)


WEIGHTS = {
    Run.solve: 4, Run.recut: 1, Run.commit: 6, Run.undo: 4, Run.count: 3,
    Run.deliver: 1, Run.edit: 2, Run.upload: 0.5, Run.remove: 1, Run.repeat: 2,
}  # fmt: skip


def test_the_catalogue_equals_the_ledger_after_every_request(api):
    outcomes = Counter()
    for seed in range(8):
        run = Run(api, seed)
        run.solve()
        for step in run.random.choices(list(WEIGHTS), WEIGHTS.values(), k=STEPS):
            (step if run.ledger else Run.edit)(run)
            run.check()
        run.check_movements()
        outcomes += run.outcomes
    assert all(
        outcomes[method, True, is_possible] >= 5 for method in ("POST", "DELETE") for is_possible in (True, False)
    )
