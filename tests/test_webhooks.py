"""Deliveries follow the Standard Webhooks specification."""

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
