import socket
from datetime import timedelta

import pytest

from blemu import Bench, RequestError


@pytest.mark.parametrize("by, seconds", [
    ("10ms", 0.01), (timedelta(minutes=1), 60), (2, 2), (1e-05, 0.00001), (1 / 3, 0.333333333), (0, 0),
])
def test_time_passes_by_text_seconds_or_a_timedelta(blemu_bench, by, seconds):
    assert blemu_bench.advance(by) == blemu_bench.now() == seconds


def test_a_fault_ends_after_its_time(blemu_bench):
    blemu_bench.inject("address-nack", for_="5ms")
    assert [fault["kind"] for fault in blemu_bench.faults()] == ["address-nack"]
    blemu_bench.advance("6ms")
    assert blemu_bench.smbus().read_byte_data(0x2C, 3) == 0x80


def test_signals_are_numbers_or_words(blemu_bench):
    blemu_bench.set("IN", "7.5V")
    assert (blemu_bench.get("in"), blemu_bench.get("state")) == (7.5, "off")


def test_a_bad_request_names_its_field_and_the_connection_goes_on(blemu_bench):
    with pytest.raises(RequestError, match="'9' is out of range") as raised:
        blemu_bench.inject("led-open", string=9)
    assert raised.value.field == "string"
    assert blemu_bench.faults() == []


def test_events_from_another_connection_arrive(blemu_bench):
    blemu_bench.subscribe("pin")
    assert blemu_bench.next_event() is None
    with Bench() as other:
        other.set("PWMI", "high")
    assert blemu_bench.next_event(wait=10)["signal"] == "PWMI"


def test_closing_a_bus_leaves_its_bench(blemu_bench):
    blemu_bench.smbus().close()
    assert blemu_bench.now() == 0


@pytest.mark.parametrize("address", ["host:port", "127.0.0.1:0", "127.0.0.1:65536", "a b"])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(ValueError, match="is not HOST:PORT"):
        Bench(address)


def test_no_server_is_a_connection_error():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(ConnectionError, match="no blemu server at 127.0.0.1"):
            Bench(str(unused.getsockname()[1]))


@pytest.mark.parametrize("answers, says", [
    ([b'{"jsonrpc":'], "was lost"),
    ([b"HTTP/1.1 400 Bad Request\r\n"], "does not answer as a blemu server"),
])
def test_a_broken_server_ends_the_connection(scripted_server, answers, says):
    with Bench(scripted_server(answers).address) as bench:
        with pytest.raises(ConnectionError, match=says):
            bench.now()
        with pytest.raises(ConnectionError, match="is closed"):
            bench.now()


def test_a_silent_server_times_out():
    with socket.create_server(("127.0.0.1", 0)) as silent, Bench(str(silent.getsockname()[1]), timeout=0.2) as bench:
        with pytest.raises(ConnectionError, match="no answer"):
            bench.now()


def test_the_token_goes_first(scripted_server, monkeypatch):
    monkeypatch.setenv("BLEMU_TOKEN", "secret\n")
    server = scripted_server([b'{"jsonrpc":"2.0","id":1,"result":{}}\n'])
    Bench(server.address).close()
    assert [(each["method"], each["params"]) for each in server.requests] == [("hello", {"token": "secret"})]


def test_checks_are_watched_without_sampling(blemu_bench, bus):
    with pytest.raises(AssertionError, match="expected always get light < 20%, but got 20 %"):
        with blemu_bench.always("get light < 20%"):
            bus.write_byte_data(0x2C, 1, 5)
            lit = blemu_bench.expect_within("read fault.BL_STAT == 1", "10ms")
    assert 0.006 < lit == blemu_bench.now() < 0.007
    with blemu_bench.always("read fault == 0x08"):
        blemu_bench.expect_for("get light > 95%", timedelta(days=1))
    blemu_bench.inject("led-open", string=3, after=timedelta(seconds=5), for_=timedelta(microseconds=1))
    with pytest.raises(AssertionError, match="but got 87.5 %"):
        blemu_bench.expect_for("get light > 95%", 60)
    assert blemu_bench.now() == pytest.approx(lit + 86405, abs=1e-9)


@pytest.mark.parametrize("form", [str, lambda path: path])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_board_may_be_a_file_that_extends_another(blemu_bench, tmp_path, form, encoding):
    (tmp_path / "base.json").write_text('{"extends": "lt3596", "ambient": "40C"}')
    (tmp_path / "warm.yaml").write_text("# extends: old.yaml\r\nEXTENDS: base.json\r\nambient: 60°C\r\n", encoding)
    blemu_bench.create(form(tmp_path / "warm.yaml"))
    assert (blemu_bench.status()["board"], blemu_bench.get("ambient"), blemu_bench.get("EN")) == ("warm", 60, 0)


@pytest.mark.parametrize("text, says", [
    ("extends: lt3596\nambient: 77F", "bad.yaml:2:.*Fahrenheit"),
    ("extends: gone.yaml", "there is no file"),
    ("extends: bad.yaml", "in a circle"),
])
def test_a_bad_board_file_names_its_place(blemu_bench, tmp_path, text, says):
    (tmp_path / "bad.yaml").write_text(text)
    with pytest.raises(RequestError, match=says):
        blemu_bench.create(tmp_path / "bad.yaml")


def test_a_transfer_in_steps(blemu_bench):
    assert blemu_bench.bus_start(at=timedelta(seconds=1))
    assert blemu_bench.bus_write(0x58) and blemu_bench.bus_write(3)
    assert blemu_bench.bus_start() and blemu_bench.bus_write(0x59)
    assert (blemu_bench.bus_read(False), blemu_bench.bus_stop(), blemu_bench.now()) == (0x80, "ok", 1.00039)
    assert blemu_bench.bus_start() and not blemu_bench.bus_write(0x5A)
    assert blemu_bench.bus_stop() == "address-nack"
