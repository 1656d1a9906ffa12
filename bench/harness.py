"""Real Offcut processes on a real Postgres, for the tests and the benchmarks. All traffic stays on loopback."""

import http.client
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parent.parent
OFFCUT = os.environ.get("OFFCUT_BINARY", str(ROOT / "target/debug/offcut"))
Doc = dict[str, Any]
T = TypeVar("T")

TINY: Doc = {
    "stock": [{"id": "s", "length": 100, "width": 100}],
    "parts": [{"id": "a", "length": 50, "width": 50, "quantity": 5}],
}


def example(name: str) -> Doc:
    job: Doc = json.loads((ROOT / f"examples/{name}.json").read_text())
    return job


def long_job(seconds: float) -> Doc:
    """A job that is never proven, and so takes all of its time."""
    parts = [
        {"id": f"p{i}", "length": 200 + i * 173 % 700, "width": 90 + i * 97 % 400, "quantity": 40 + i}
        for i in range(40)
    ]
    stock = [{"id": "s", "length": 1999, "width": 997}, {"id": "t", "length": 1703, "width": 911}]
    return {"stock": stock, "parts": parts, "solver": {"time_limit": seconds}}


def wait_for(condition: Callable[[], T | None], seconds: float = 60) -> T:
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {seconds} s")
        time.sleep(0.05)
    return result


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def offcut(*arguments: object, url: str = "", data: bytes | None = None) -> subprocess.CompletedProcess[bytes]:
    command = [OFFCUT, *map(str, arguments)]
    return subprocess.run(command, input=data, capture_output=True, env=os.environ | {"DATABASE_URL": url}, check=False)


def sql(url: str, statements: str) -> str:
    command = ["psql", url, "-XAtq", "-v", "ON_ERROR_STOP=1"]
    return subprocess.run(command, input=statements, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


@contextmanager
def locked(url: str, table: str) -> Iterator[None]:
    """Holds the table against all readers and writers, as a careless administrator would."""
    with subprocess.Popen(["psql", url, "-XAtq"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as holder:
        print(f"BEGIN; LOCK {table}; SELECT 'locked';", file=holder.stdin, flush=True)
        assert holder.stdout and holder.stdout.readline() == "locked\n"
        yield


def database_name(url: str) -> str:
    return url.split("///")[1].split("?")[0]


class Postgres:
    """A cluster made the way that `offcut serve` makes its private one."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="offcut-"))
        self.start()

    def start(self) -> None:
        self.keeper = subprocess.Popen(
            [OFFCUT, "database", "--data-dir", self.folder], stdout=subprocess.PIPE, text=True
        )
        assert self.keeper.stdout
        self.url = self.keeper.stdout.readline().strip()
        assert self.url, "Postgres did not start"

    def stop(self) -> None:
        self.keeper.terminate()
        self.keeper.communicate()

    def crash(self) -> None:
        """An immediate shutdown, so the next start must recover from the log."""
        pid_file = self.folder / "postgres/data/postmaster.pid"
        self.keeper.kill()
        self.keeper.communicate()
        os.kill(int(pid_file.read_text().split()[0]), signal.SIGQUIT)
        wait_for(lambda: not pid_file.exists())

    def new_database(self) -> str:
        name = f"test_{uuid.uuid4().hex}"
        sql(self.url, f"CREATE DATABASE {name}")
        return self.url.replace("///postgres?", f"///{name}?")

    @property
    def socket(self) -> str:
        return self.url.split("host=")[1].split("&")[0] + "/.s.PGSQL.5432"

    def drop_connections(self) -> None:
        sql(self.url, "SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE application_name = 'offcut'")

    def close(self) -> None:
        self.stop()
        shutil.rmtree(self.folder)


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


class Instance:
    """One `offcut serve` or `offcut worker`."""

    def __init__(self, url: str, command: str = "serve", *flags: object, launcher: Sequence[str] = ()) -> None:
        self.database, self.port, self.key = url, free_port(), ""
        self.url = f"http://127.0.0.1:{self.port}"
        listen = "--listen" if command == "serve" else "--probes-listen"
        self.command = [*launcher, OFFCUT, command, listen, f"127.0.0.1:{self.port}", *map(str, flags)]
        self.log_file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the instance)
        self.start()

    def start(self) -> None:
        self.process = subprocess.Popen(
            self.command, stderr=self.log_file, env=os.environ | {"DATABASE_URL": self.database}
        )

    def ready(self) -> "Instance":
        def is_ready() -> bool:
            assert self.process.poll() is None, self.log()
            try:
                return self.call("GET", "/readyz").status == 200
            except OSError:
                return False

        wait_for(is_ready)
        return self

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def log(self) -> str:
        return os.pread(self.log_file.fileno(), 1 << 26, 0).decode()

    def solvers(self) -> list[int]:
        """The ids of the processes that it has started."""
        listing = subprocess.run(["pgrep", "-P", str(self.process.pid)], capture_output=True, check=False).stdout
        return [int(pid) for pid in listing.split()]

    def memory_mib(self, kind: str = "VmRSS") -> float:
        found = re.search(rf"{kind}:\s+(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())
        return int(found[1]) / 1024 if found else 0

    def call(self, method: str, path: str, body: object = None, **headers: str) -> Reply:
        sent = {name.replace("_", "-"): value for name, value in headers.items()}
        sent = ({"Authorization": f"Bearer {self.key}"} if self.key else {}) | sent
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=150)
        try:
            connection.request(
                method, path, body if body is None or isinstance(body, bytes) else json.dumps(body), sent
            )
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path: str) -> Any:
        reply = self.call("GET", path)
        assert reply.status == 200, reply.body
        return reply.json

    def submit(self, job: Doc) -> str:
        """Returns the job's path."""
        reply = self.call("POST", "/v1/jobs", job)
        assert reply.status == 202, reply.body
        return str(reply.headers["Location"])

    def until(self, path: str, condition: Callable[[Doc], object]) -> Doc:
        def look() -> Doc | None:
            status: Doc = self.get(path)
            return status if condition(status) else None

        return wait_for(look)

    def ended(self, path: str) -> Doc:
        return self.until(path, lambda status: status["finished_at"])

    def solve(self, job: Doc) -> str:
        path = self.submit(job)
        status = self.ended(path)
        assert status["status"] == "succeeded", status
        return path
