"""Gives each test a bench of its own. pytest loads this by itself once the package is installed."""

from __future__ import annotations

import contextlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

import pytest

from . import _board_files
from ._bench import Bench
from ._link import RequestError
from ._transcript import Transcript

_TRANSCRIPT = pytest.StashKey[Transcript]()
_READY = "listening on "


def pytest_addoption(parser: pytest.Parser) -> None:
    for name, text in [
        ("command", "the blemu launcher, which starts the server; default: blemu on the PATH"),
        ("board", "that server's board, as a built-in name or a file"),
    ]:
        parser.getgroup("blemu").addoption(f"--blemu-{name}", help=text)
        parser.addini(f"blemu_{name}", text)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "blemu(board, clock, corner, readings, seed): how blemu_bench is made")


@pytest.fixture(scope="session")
def blemu_server(pytestconfig: pytest.Config) -> Iterator[str]:
    """HOST:PORT of a server: BLEMU_CONNECT if that is set, or else one that lasts for the session."""
    if address := os.environ.get("BLEMU_CONNECT"):
        yield address
        return
    wanted = _setting(pytestconfig, "command") or "blemu"
    launcher = shutil.which(wanted)
    if launcher is None:
        pytest.fail(f"cannot run {wanted!r}; give the blemu launcher's path with --blemu-command", pytrace=False)
    command = [launcher, "serve", "--port", "0", "--clock", "manual"]
    if board := _setting(pytestconfig, "board"):
        command += ["--board", board]
    with tempfile.TemporaryFile() as log, subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log, encoding="utf-8"
    ) as server:
        try:
            ready = next((line for line in server.stdout or [] if line.startswith(_READY)), None)
            if ready is None:
                log.seek(0)
                pytest.fail("the blemu server did not start: " + log.read().decode(errors="replace"), pytrace=False)
            yield ready.removeprefix(_READY).strip()
        finally:
            server.terminate()


@pytest.fixture
def blemu_bench(blemu_server: str, request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> Iterator[Bench]:
    """A new bench on the manual clock, which blemu.SMBus(1) and child processes also reach during the test."""
    options: dict[str, Any] = {}
    for marker in reversed(list(request.node.iter_markers("blemu"))):
        options.update(zip(["board"], marker.args), **marker.kwargs)
    if "board" not in options:
        options.setdefault("like", "default")
    elif isinstance(options["board"], (str, os.PathLike)) and _board_files.is_file(options["board"]):
        options["board"] = _board_file(request, options["board"])
    with contextlib.ExitStack() as stack:
        try:
            bench = stack.enter_context(Bench(blemu_server))
            bench.create(**options)
        except (OSError, RequestError) as cause:
            raise pytest.fail.Exception(f"cannot make the test's bench: {cause}", pytrace=False) from None
        monkeypatch.setenv("BLEMU_CONNECT", bench.address)
        monkeypatch.setenv("BLEMU_BENCH", bench.name)
        transcript = request.node.stash[_TRANSCRIPT] = Transcript(bench.address, bench.name)
        stack.callback(transcript.close)
        yield bench
        del request.node.stash[_TRANSCRIPT]


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """Runs after a test that has not failed, so that an `always` with no `with` fails the test itself."""
    __tracebackhide__ = True
    bench = getattr(item, "funcargs", {}).get("blemu_bench")
    if isinstance(bench, Bench):
        bench._end_invariants()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.failed and _TRANSCRIPT in item.stash:
        item.stash[_TRANSCRIPT].close()
        report.sections.append(("blemu transcript", str(item.stash[_TRANSCRIPT])))


def _board_file(request: pytest.FixtureRequest, name: str | os.PathLike[str]) -> Path:
    """A relative path is taken from the test's own folder, or else from the root folder, or else the working one."""
    candidates = [request.path.parent / name, request.config.rootpath / name]
    return next((path for path in candidates if path.is_file()), Path(name))


def _setting(config: pytest.Config, name: str) -> str:
    """An option, or else the same key of the ini file, where a path is taken from that file's folder."""
    if given := config.getoption(f"blemu_{name}"):
        return str(given)
    value = str(config.getini(f"blemu_{name}"))
    beside = (config.inipath.parent if config.inipath else config.rootpath) / value
    return str(beside) if beside.is_file() else value
