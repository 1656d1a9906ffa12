"""Deliveries follow the Standard Webhooks specification."""

from shop import BOARD, Shop, sheets

from harness import TINY, offcut, sql, wait_for


def settled(api):
    wait_for(lambda: sql(api.database, "SELECT count(*) FROM pgmq.q_webhooks") == "0")


def test_a_webhook_is_signed_and_retried(api, receiver):
    receiver.answers = [(500, {}, 0)]
    path = api.solve(TINY)
    first, second = receiver.wait(2)
    settled(api)
    assert second.event["type"] == "job.succeeded" and path.endswith(second.event["data"]["id"])
    assert first.id == second.id and "/token" not in api.log()
    assert api.call("POST", "/v1/jobs", TINY | {"webhook": "http://127.0.0.1:1/"}).status == 422


def test_410_ends_the_webhook(api, receiver):
    receiver.answers = [(410, {}, 0)]
    api.solve(TINY)
    settled(api)
    api.solve(TINY)
    settled(api)
    assert len(receiver.deliveries) == 1 and not offcut("webhooks", "list", url=api.database).stdout


def test_retry_after_is_honoured(api, receiver):
    receiver.answers = [(429, {"Retry-After": "4"}, 0)]
    api.solve(TINY)
    first, second = receiver.wait(2)
    assert second.arrived - first.arrived >= 4


def test_a_receiver_may_take_its_time(api, receiver):
    receiver.answers = [(204, {}, 12)]
    api.solve(TINY)
    settled(api)
    assert len(receiver.deliveries) == 1


def test_a_commit_and_its_undoing_are_announced(api, receiver):
    catalogue = api.call("POST", "/v1/catalogues", {"stock": TINY["stock"]}).json["id"]
    path = api.solve({"catalogue": catalogue, "parts": TINY["parts"]})
    for method in ("POST", "POST", "DELETE"):
        api.call(method, f"{path}/commit")
    settled(api)
    events = {delivery.event["type"]: delivery for delivery in receiver.deliveries}
    assert set(events) == {"job.succeeded", "job.committed", "job.uncommitted"}
    assert len({delivery.id for delivery in receiver.deliveries}) == len(receiver.deliveries) == 3
    assert events["job.committed"].event["data"]["changes"]["taken"] == [{"stock": "s", "quantity": 2}]


def test_each_part_of_a_commit_is_announced_with_its_own_changes(api, receiver):
    job = Shop(api, BOARD | {"quantity": 9}).job(quantity=5)
    for count in (1, 1, 4):
        api.call("POST", f"{job}/commit", sheets(count))
    settled(api)
    events = [delivery.event["data"] for delivery in receiver.deliveries if delivery.event["type"] == "job.committed"]
    booked = {data["committed"]["patterns"][0]["count"]: data["changes"]["taken"][0]["quantity"] for data in events}
    assert len(events) == 2 and booked == {1: 1, 4: 3}


def test_every_message_carries_the_jobs_metadata(api, receiver):
    metadata = {"order": 7, "note": "a\0b"}
    api.call("POST", f"{api.solve(TINY | {'metadata': metadata})}/commit")
    settled(api)
    assert [delivery.event["data"]["metadata"] for delivery in receiver.deliveries] == [metadata] * 2
