"""Keys, tenants, limits and webhooks."""

import resource
import socket

from harness import TINY, long_job, offcut, sql, wait_for


def test_a_tenant_sees_nothing_of_another_on_any_route(api, new_key):
    api.key, other = new_key("one"), new_key("two")
    catalogue = api.call("POST", "/v1/catalogues", {"stock": TINY["stock"]}).json["id"]
    job = api.call("POST", "/v1/jobs", TINY, Idempotency_Key="k", Prefer="wait=60").json["id"]
    running = api.submit(long_job(600)).split("/")[-1]
    routes = [
        (method.upper(), path)
        for path, item in api.get("/openapi.json")["paths"].items()
        for method in item
        if "/v1/" in path
    ]
    own = api.key
    bodies = {"PUT": {"stock": TINY["stock"]}, "PATCH": {"quantity": 1}, "POST": {"parts": [{"id": "a"}]}}
    own_bodies = {
        ("PATCH", "/v1/catalogues/{id}"): {"name": "Mine"},
        ("PUT", "/v1/catalogues/{id}/stock/{stock}"): TINY["stock"][0],
        ("POST", "/v1/catalogues/{id}/deliveries"): {"unit": "mm", "stock": [TINY["stock"][0] | {"quantity": 1}]},
        ("POST", "/v1/jobs/{id}/commit"): {},
    }
    assert len(routes) > 20
    for method, path in routes:
        for target in (catalogue,) if "catalogues" in path else (job, running):
            body = own_bodies.get((method, path), bodies.get(method))
            call = (method, path.replace("{id}", target).replace("{stock}", "s"), body)
            api.key = ""
            assert api.call(*call).status == 401, call
            api.key = other
            assert "{id}" not in path or api.call(*call).status == 404, call
    assert [api.get(path)["items"] for path in ("/v1/jobs", "/v1/catalogues", "/v1/reports/trim-loss")] == [[], [], []]
    order = {"catalogue": catalogue, "parts": TINY["parts"]}
    assert [api.call("POST", "/v1/jobs", order).status, api.call("POST", "/v1/checks", {"job": order}).status] == [
        422,
        422,
    ]
    assert api.call("POST", "/v1/jobs", TINY, Idempotency_Key="k").json["id"] != job
    api.key = own
    assert api.get(f"/v1/jobs/{running}")["finished_at"] is None and len(api.get("/v1/reports/trim-loss")["items"]) == 1
    assert sql(api.database, "SELECT count(*) FROM jobs WHERE stop_requested") == "0"


def test_a_key_is_stored_hashed_never_logged_and_revocable(api, new_key):
    key = api.key = new_key("one")
    api.solve(TINY)
    assert key[-64:] not in api.log() + sql(api.database, "SELECT api_keys::text FROM api_keys")
    key_id = offcut("keys", "list", url=api.database).stdout.split()[0].decode()
    assert offcut("keys", "revoke", key_id, url=api.database).returncode == 0
    wait_for(lambda: api.call("GET", "/v1/jobs").status == 401)
    api.key = ""
    assert api.call("GET", "/v1/jobs").status == 401


def test_without_keys_only_this_machine_is_served(api):
    def status(**headers):
        return api.call("POST", "/v1/jobs", TINY, **headers).status

    assert [status(Host=f"localhost:{api.port}"), status(Origin=api.url)] == [202, 202]
    assert [status(Host="shop.example"), status(Origin="https://shop.example"), status(Origin="null")] == [
        403,
        403,
        403,
    ]
    refused = offcut("serve", "--listen", "0.0.0.0:0", url=api.database)
    assert refused.returncode == 1 and b"--allow-anonymous" in refused.stderr


def test_a_password_never_reaches_the_log():
    refused = offcut("keys", "list", url="postgres://someone:hunter2@127.0.0.1:1/offcut")
    assert refused.returncode == 1 and b"hunter2" not in refused.stderr


def test_each_limit_gives_its_refusal(start):
    limits = {
        "body-mib": 1,
        "nesting": 8,
        "part-types": 2,
        "pieces": 100,
        "time-limit": 20,
        "export-pieces": 4,
        "queued-jobs": 2,
    }
    api = start("serve", "--workers", 0, *(f"--max-{name}={value}" for name, value in limits.items()))
    part = TINY["parts"][0]
    for change in (
        {"metadata": [[[[[[[[[[1]]]]]]]]]]},
        {"parts": [part | {"id": name} for name in "abc"]},
        {"parts": [part | {"quantity": 101}]},
        {"solver": {"time_limit": 21}},
    ):
        reply = api.call("POST", "/v1/jobs", TINY | change)
        assert reply.status == 422 and ("limit" in reply.json["detail"]), change
    assert api.call("POST", "/v1/jobs", b"", Content_Length=str(10**10)).status == 413
    path, _ = api.submit(TINY), api.submit(TINY)
    full = api.call("POST", "/v1/jobs", TINY)
    assert full.status == 429 and full.headers["Retry-After"]
    start("worker")
    api.ended(path)
    assert api.call("GET", f"{path}/labels.pdf").status == 422
    slow = start("serve", "--max-request-rate", 1)
    assert 429 in [slow.call("GET", "/v1/jobs").status for _ in range(20)]


def test_the_largest_hostile_bodies_are_refused_under_a_memory_cap(api):
    resource.prlimit(api.process.pid, resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    for body in (
        b'{"parts":[' + b"0," * 8_000_000 + b"0]}",
        b'{"parts":[' + b"{}," * 49_000 + b"{}]}",
        b"[" * 16_000_000,
    ):
        assert api.call("POST", "/v1/jobs", body).status == 422
    assert api.call("POST", "/v1/imports", b"Length,Width\n" + b"," * 16_000_000).status in (413, 422)
    api.solve(TINY)


def test_a_slow_client_is_dropped(start):
    api = start("serve", "--client-timeout-seconds", 1)
    for sent, answer in (
        (b"GET /v1/jobs HT", b""),
        (b"POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{", b"HTTP/1.1 408"),
    ):
        with socket.create_connection(("127.0.0.1", api.port), timeout=30) as client:
            client.sendall(sent)
            assert client.recv(12) == answer
