"""A webhook's receiver on loopback."""

import http.server
import time
from dataclasses import dataclass

from standardwebhooks import Webhook

from harness import offcut, wait_for


@dataclass
class Delivery:
    event: dict
    id: str
    arrived: float


class Handler(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        event = Webhook(self.server.secret).verify(body, dict(self.headers))
        self.server.deliveries.append(Delivery(event, self.headers["webhook-id"], time.monotonic()))
        status, headers, delay = self.server.answers.pop(0) if self.server.answers else (204, {}, 0)
        time.sleep(delay)
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()


class Receiver(http.server.ThreadingHTTPServer):
    def __init__(self, database):
        super().__init__(("127.0.0.1", 0), Handler)
        self.deliveries = []
        # The status, the headers and the delay of the next answers. After those, it accepts at once.
        self.answers = []
        url = f"http://127.0.0.1:{self.server_port}/token"
        self.secret = offcut("webhooks", "set", "default", url, url=database).stdout.decode().strip()

    def wait(self, count):
        wait_for(lambda: len(self.deliveries) >= count)
        return self.deliveries
