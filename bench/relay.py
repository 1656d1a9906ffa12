"""A relay in front of Postgres whose connections can go silent, as after a failover: open, but never answered."""

import contextlib
import socket
import threading


class Relay:
    def __init__(self, postgres_socket: str) -> None:
        self.postgres_socket = postgres_socket
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self.listener.getsockname()[1]
        # A connection passes bytes only in the era in which it was made.
        self.era = 0
        self.is_down = False
        self.silenced: list[socket.socket] = []
        threading.Thread(target=self.accept, daemon=True).start()

    def url(self, database: str) -> str:
        return f"postgres://offcut@127.0.0.1:{self.port}/{database}"

    def silence(self, stays_down: bool = False) -> None:
        """New connections work, unless it stays down."""
        self.is_down = stays_down
        self.era += 1

    def accept(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                server = socket.socket(socket.AF_UNIX)
                if self.is_down:
                    self.silenced.append(client)
                elif server.connect_ex(self.postgres_socket) == 0:
                    for ends in ((client, server), (server, client)):
                        threading.Thread(target=self.carry, args=(*ends, self.era), daemon=True).start()
                else:
                    client.close()

    def carry(self, source: socket.socket, target: socket.socket, era: int) -> None:
        with contextlib.suppress(OSError):
            while (data := source.recv(1 << 16)) and era == self.era:
                target.sendall(data)
        if era != self.era and target.family != socket.AF_UNIX:
            self.silenced.append(target)
            return
        with contextlib.suppress(OSError):
            target.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        for end in (self.listener, *self.silenced):
            end.close()
