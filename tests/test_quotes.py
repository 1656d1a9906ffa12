"""A basket's price: what it is made of, that it repeats, its limits, and what it keeps from a customer."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from readers import csv_rows, pdf_text

from harness import TINY, example, long_job, sql
from service import shop_basket

# No size or price of a basket looks like these.
COST, COUNT = 163.37, 7919
BOARD = {"id": "secret-id", "material": "Oak 19", "length": 2800, "width": 2070, "cost": COST, "quantity": COUNT}
DOOR = {"id": "door", "length": 700, "width": 500, "quantity": 2, "material": "Oak 19"}


class Till:
    """A catalogue and a profile, to quote on."""

    def __init__(self, api, stock=(BOARD,), **profile):
        self.api = api
        catalogue = {"stock": list(stock)} | (
            {"min_offcut": {"length": 500, "width": 200}} if "goal" in profile else {}
        )
        self.names = {"catalogue": api.call("POST", "/v1/catalogues", catalogue).json["id"], "profile": "shop"}
        assert api.call("PUT", "/v1/profiles/shop", profile).status in (200, 201)

    def ask(self, *parts, **more):
        return self.api.call("POST", "/v1/quotes", self.names | {"parts": list(parts)} | more)

    def quote(self, *parts, **more):
        reply = self.ask(*parts, **more)
        assert reply.status == 200, reply.body
        assert sum(line["total"] for line in reply.json["lines"]) == pytest.approx(reply.json["total"], abs=1e-6)
        return reply.json

    def faults(self, *parts, **more):
        reply = self.ask(*parts, **more)
        assert reply.status == 422, reply.body
        return [(fault["code"], fault["pointer"]) for fault in reply.json["errors"]]


def words_of(picture):
    return " ".join(ElementTree.fromstring(picture).itertext())


def test_a_quote_is_the_costs_with_the_markup_and_stores_nothing(start):
    api = start("serve", "--workers", 0)
    prices = {"piece": 1, "bands": {"ABS": 0.01}, "markup": 50, "currency": "eur"}
    till = Till(api, prices=prices, solver={"time_limit": 600})
    quote = till.quote(DOOR | {"id": "<b>&", "bands": {"left": "ABS"}}, DOOR | {"id": "a"})
    assert quote["total"] == pytest.approx((COST + 4 + 10) * 1.5, abs=0.0051)
    assert (quote["currency"], quote["is_minimum"]) == ("EUR", False)
    banded, plain = quote["lines"]
    assert (banded["part"], banded["quantity"]) == ("<b>&", 2)
    assert banded["total"] - plain["total"] == pytest.approx(15, abs=0.011)
    (picture,) = quote["pictures"]
    assert "1. <b>&" in words_of(picture) and "Oak 19, 2800 × 2070 mm" in words_of(picture)
    assert till.quote(DOOR | {"length": 70, "width": 50}, unit="cm")["total"] == till.quote(DOOR)["total"]
    assert sql(api.database, "SELECT count(*) FROM jobs") == "0"


@pytest.mark.parametrize(
    ("cost", "prices", "total", "is_minimum"),
    [
        (COST, {}, COST, False),
        (COST, {"markup": 10, "minimum": 200}, 200, True),
        (COST, {"markup": 10, "minimum": 170, "currency": "JPY"}, 180, False),
        (COST, {"markup": 10, "currency": "KWD"}, 179.707, False),
        (0, {"minimum": 10}, 10, True),
        (0, {}, 0, False),
    ],
)
def test_a_total_is_at_least_the_minimum_and_in_whole_coins(api, cost, prices, total, is_minimum):
    quote = Till(api, [BOARD | {"cost": cost}], prices=prices).quote(*(DOOR | {"id": name} for name in "abc"))
    assert (quote["total"], quote["is_minimum"]) == (total, is_minimum)


def test_a_basket_repeats_in_any_order_and_under_load_and_is_near_a_long_solve(api):
    till = Till(api, example("shop/boards")["stock"], **example("shop/profile"))
    baskets = [shop_basket(30, seed) for seed in range(4)]
    quotes = [till.quote(*parts) for parts in baskets]
    busy = [api.submit(long_job(600)) for _ in range(3)]
    api.until(busy[0], lambda status: status["metrics"])
    with ThreadPoolExecutor(2) as customers:
        assert list(customers.map(lambda parts: till.quote(*parts), baskets)) == quotes
    for job in busy:
        api.call("DELETE", job)

    ratios = []
    for parts, quote in zip(baskets, quotes, strict=True):
        renamed = [part | {"id": f"line {place}"} for place, part in enumerate(reversed(parts))]
        assert till.quote(*renamed)["total"] == quote["total"]
        status = api.get(api.solve(till.names | {"parts": parts, "solver": {"iterations": 40}}))
        ratios.append(quote["total"] / (1.35 * status["metrics"]["by_order"][0]["total"]))
    assert sum(ratios) / len(ratios) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize(
    ("stock", "part"),
    [
        ({"kind": "bar", "length": 6000, "quantity": COUNT}, {"length": 1400}),
        ({"kind": "bar", "length": 6000, "height": 60}, {"length": 1400, "angles": {"left": 45, "right": 45}}),
        ({"kind": "roll", "width": 1500, "length": COUNT}, {"length": 900, "width": 480}),
        ({"kind": "reel", "width": 1500, "quantity": COUNT}, {"width": 480}),
    ],
    ids=["bar", "mitres", "roll", "reel"],
)
def test_every_kind_of_stock_is_priced_and_drawn(api, stock, part):
    quote = Till(api, [stock | {"id": "secret-id", "cost": 2}]).quote(part | {"id": "p", "quantity": 3})
    assert quote["lines"] == [{"part": "p", "quantity": 3, "total": 1800 if stock["kind"] == "roll" else 2}]
    words = words_of(*quote["pictures"])
    assert "1. p" in words and "secret-id" not in words and str(COUNT) not in words


def test_reserved_stock_is_not_on_sale_and_no_piece_is_left_out(api):
    till = Till(api, [BOARD | {"quantity": 1}], goal={"allow_shortage": True})
    till.quote(DOOR)
    assert till.faults(DOOR | {"quantity": 50}) == [("not_in_stock", "/parts/0")]
    job = api.solve(till.names | {"parts": [DOOR]})
    assert api.call("POST", f"{job}/reservation").status == 200
    assert till.faults(DOOR) == [("not_in_stock", "/parts/0")]


def test_an_offcut_is_used_only_where_that_lowers_the_price(api):
    offcut = BOARD | {"id": "offcut", "length": 800, "width": 600, "cost": 10, "quantity": 1, "use_first": True}
    till = Till(api, stock=(BOARD, offcut))
    assert till.quote(DOOR | {"quantity": 1})["total"] == 10
    assert till.quote(DOOR | {"quantity": 2})["total"] == COST


def test_a_fault_names_its_place(api):
    till = Till(api, prices={"bands": {"ABS": 0.01}})
    assert till.faults(DOOR, DOOR | {"id": "long", "length": 3000}) == [("fits_no_stock", "/parts/1/length")]
    assert till.faults(DOOR | {"value": 90}) == [("unknown_field", "/parts/0/value")]
    assert till.faults(DOOR | {"bands": "Gold"}) == [("unpriced_band", "/parts/0/bands")]
    assert till.faults(DOOR, prices={"markup": 0}) == [("unknown_field", "/prices")]
    assert till.faults(DOOR, profile="other") == [("unknown_profile", "/profile")]
    assert Till(api, TINY["stock"]).faults(*TINY["parts"]) == [("needs_field", "/catalogue")]
    (fault,) = api.call("PUT", "/v1/profiles/shop", {"prices": {"currency": "Euro"}}).json["errors"]
    assert (fault["code"], fault["pointer"]) == ("unknown_currency", "/prices/currency")


def test_a_quote_key_learns_no_cost_and_no_count(api, new_key):
    owner = api.key = new_key("shop")
    pine = BOARD | {"id": "secret-pine", "material": "Pine", "quantity": 37}
    till = Till(api, [BOARD, pine], prices={"markup": 42.5})
    api.call("PUT", "/v1/profiles/secret-profile", {"prices": {"cut": 1}})
    api.call("PUT", "/v1/profiles/broken", {"prices": {"markup": 42.5}, "goal": {"max_patterns": 1}})
    two_materials = [DOOR, DOOR | {"id": "pine", "material": "Pine", "length": 2000, "width": 2000, "quantity": 40}]

    api.key = new_key("shop", "--scope", "quote")
    assert (
        till.faults(DOOR, profile=None) == till.faults(DOOR, profile="secret-profile") == [("needs_field", "/profile")]
    )
    assert till.ask(DOOR, profile="secret-profile").body == till.ask(DOOR, profile="unknown").body
    assert till.faults(*two_materials) == [("not_in_stock", "/parts/1")]
    assert till.faults(*two_materials, profile="broken") == [("no_quote", "")]
    replies = [
        till.ask(DOOR),
        till.ask(*two_materials),
        till.ask(*two_materials, profile="broken"),
        till.ask(DOOR, profile="unknown"),
        till.ask(DOOR | {"material": "Teak"}),
        till.ask(DOOR | {"length": 9000}),
        till.ask(DOOR | {"quantity": 9000}),
        till.ask(DOOR | {"max_quantity": 9000}),
    ]
    assert [reply.status for reply in replies] == [200] + [422] * 7
    for reply in replies:
        text = json.dumps(reply.json | {"pictures": list(map(words_of, reply.json.get("pictures", [])))})
        assert re.findall(rf"secret|{COST}|{COUNT}|42\.5|\b37\b|\b3\b", text) == []
    api.key = owner
    assert till.faults(*two_materials, profile="broken") == [("limit_too_low", "/goal/max_patterns")]


def test_past_its_limits_a_quote_is_refused_and_nothing_else_is(start, new_key):
    api = start("serve", "--max-quote-pieces", 10, "--max-quote-rate", 1)
    owner = api.key = new_key("shop")
    till = Till(api, prices={"markup": 0})
    (fault,) = till.ask(DOOR | {"quantity": 11}).json["errors"]
    assert (fault["code"], fault["most"]) == ("over_limit", 10)
    assert api.call("POST", "/v1/quotes", b"", Content_Length=str(300_000)).status == 413

    api.key = new_key("shop", "--scope", "quote")
    refusal = next(reply for reply in (till.ask() for _ in range(100)) if reply.status == 429)
    assert refusal.headers["Retry-After"] and "1 quotes a second" in refusal.json["detail"]
    api.key = owner
    till.quote(DOOR | {"quantity": 10})


def test_the_currency_is_on_the_paper_and_in_the_lists(api):
    job = api.solve({"stock": [BOARD], "parts": [DOOR], "prices": {"currency": "CHF"}})
    paper = pdf_text(api.call("GET", f"{job}/plan.pdf").body)
    assert paper.count(f"{COST} CHF") == 2 and "Costs by order in CHF" in paper
    for name in ("stock", "orders", "totals"):
        assert {row["currency"] for row in csv_rows(api.call("GET", f"{job}/plan.csv?list={name}").body)} == {"CHF"}
