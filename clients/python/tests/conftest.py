import json
import socket
import threading

import pytest

pytest_plugins = ["pytester"]


class ScriptedServer:
    """Answers each line from one client with the next of `answers`, keeps the requests, and then hangs up."""

    def __init__(self, answers):
        self.requests = []
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._serve, args=[answers], daemon=True).start()

    def _serve(self, answers):
        with self._listener, self._listener.accept()[0] as client, client.makefile("rb") as lines:
            for answer, line in zip(answers, lines):
                self.requests.append(json.loads(line))
                client.sendall(answer)


@pytest.fixture
def scripted_server():
    return ScriptedServer


@pytest.fixture
def bus(blemu_bench):
    return blemu_bench.smbus()
