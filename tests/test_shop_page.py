"""The example shop, served from another origin than Offcut's."""

import json
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from browsing import look, press
from playwright.sync_api import expect

from harness import ROOT, example


@pytest.fixture
def site(tmp_path):
    """The port that serves a copy of the page."""
    shutil.copytree(ROOT / "examples/shop/page", tmp_path, dirs_exist_ok=True)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.server_port
        server.shutdown()


def type_part(line, length, width, pieces):
    for label, text in (("Length", length), ("Width", width), ("Pieces", pieces)):
        line.get_by_label(label).fill(str(text))


def test_the_shop_quotes_as_the_customer_types(api, new_key, browser, site, tmp_path):
    api.key = new_key("shop")
    names = {"catalogue": api.call("POST", "/v1/catalogues", example("shop/boards")).json["id"], "profile": "shop"}
    api.call("PUT", "/v1/profiles/shop", example("shop/profile"))
    key = new_key("shop", "--scope", "quote", "--origin", f"http://127.0.0.1:{site}")
    settings = names | {"offcut": api.url, "key": key, "materials": ["Oak 19", "White 19"], "bands": ["ABS"]}
    (tmp_path / "settings.json").write_text(json.dumps(settings))

    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"http://127.0.0.1:{site}/")
        first, second, status = page.locator("li").first, page.locator("li").nth(1), page.get_by_role("status")
        first.get_by_label("Board").select_option("White 19")
        type_part(first, 300, 200, 1)
        expect(status).to_have_text("Our minimum order€40.00")

        type_part(first, 1800, 400, 4)
        press(page, "Add a part")
        second.get_by_label("Edges").select_option("ABS")
        type_part(second, "760,5", 380, 5)
        parts = [
            {"id": "a", "length": 1800, "width": 400, "quantity": 4, "material": "White 19"},
            {"id": "b", "length": 760.5, "width": 380, "quantity": 5, "material": "Oak 19", "bands": "ABS"},
        ]
        quote = api.call("POST", "/v1/quotes", names | {"parts": parts}).json
        expect(status).to_have_text(f"Total€{quote['total']:.2f}")
        expect(second).to_contain_text(f"€{quote['lines'][1]['total']:.2f}")
        expect(page.get_by_role("img")).to_have_count(2)
        page.wait_for_function("[...document.images].every((image) => image.naturalWidth > 0)")
        look(page, "shop")

        for ambiguous in ("1.200", "1,200"):
            second.get_by_label("Length").fill(ambiguous)
            expect(second.get_by_role("alert")).to_contain_text("no mark for thousands")
            second.get_by_label("Length").fill("760.5")
            expect(status).to_have_text(f"Total€{quote['total']:.2f}")

        for size, millimetres in (("76,05 cm", 760.5), ('23.625"', 600.075)):
            second.get_by_label("Length").fill(size)
            other = api.call("POST", "/v1/quotes", names | {"parts": [parts[0], parts[1] | {"length": millimetres}]})
            expect(status).to_have_text(f"Total€{other.json['total']:.2f}")
        type_part(second, 760.5, 380, "1.000")
        expect(second.get_by_role("alert")).to_contain_text("whole number")
        type_part(second, 2700, 2000, 100)
        expect(status).to_have_text("We have too little Oak 19 for this order. Please ask us.")

        context.set_offline(True)
        type_part(second, 760.5, 380, 5)
        expect(status).to_have_text("We cannot give a price just now.")
        context.set_offline(False)
        expect(status).to_have_text(f"Total€{quote['total']:.2f}")

        second.get_by_label("Length").fill("3000")
        expect(second.get_by_role("alert")).to_have_text("We can cut up to 2780 × 2050 mm from this board.")
        expect(status).not_to_contain_text("€")
        look(page, "shop-fault")
        second.get_by_role("button", name="Remove").click()
        expect(status).to_have_text(f"Total€{quote['lines'][0]['total']:.2f}")

        # The same server under another name is another origin.
        page.goto(f"http://localhost:{site}/")
        type_part(first, 300, 200, 1)
        expect(status).to_have_text("We cannot give a price just now.")
