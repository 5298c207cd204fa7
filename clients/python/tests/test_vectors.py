"""Each step of the golden vectors, made through the client's own method for it, against the vector's reply."""

import errno
import json
from pathlib import Path

import pytest

from blemu import Bench, RequestError, i2c_msg

CONVERSATIONS = Path(__file__).parents[3] / "protocol-spec" / "vectors" / "conversations"
STEPS = [
    pytest.param(step, id=f"{file.stem}: {step['name']}")
    for file in sorted(CONVERSATIONS.glob("*.json"))
    for step in json.loads(file.read_text(encoding="utf-8"))["steps"]
]
SMBUS = {
    "smbus.quick": "write_quick",
    "smbus.readByte": "read_byte",
    "smbus.writeByte": "write_byte",
    "smbus.readByteData": "read_byte_data",
    "smbus.writeByteData": "write_byte_data",
    "smbus.readWordData": "read_word_data",
    "smbus.writeWordData": "write_word_data",
    "smbus.processCall": "process_call",
    "smbus.readBlockData": "read_block_data",
    "smbus.writeBlockData": "write_block_data",
    "smbus.blockProcessCall": "block_process_call",
    "smbus.readI2CBlockData": "read_i2c_block_data",
    "smbus.writeI2CBlockData": "write_i2c_block_data",
}
# How each control is called, and what it makes of the result.
CONTROLS = {
    "bench.create": (lambda bench, params: bench.create(**params), lambda result: result["bench"]),
    "bench.use": (lambda bench, params: bench.use(**params), lambda result: None),
    "bench.delete": (lambda bench, params: bench.delete(**params), lambda result: None),
    "bench.reset": (lambda bench, params: bench.reset(), lambda result: None),
    "bench.snapshot": (lambda bench, params: bench.snapshot(**params), lambda result: None),
    "bench.restore": (lambda bench, params: bench.restore(**params), lambda result: None),
    "bench.status": (lambda bench, params: bench.status(), lambda result: result),
    "bench.warnings": (lambda bench, params: bench.warnings(), lambda result: result["warnings"]),
    "signal.set": (lambda bench, params: bench.set(params["name"], params["value"]), lambda result: None),
    "fault.inject": (lambda bench, params: bench.inject(**params), lambda result: result["id"]),
    "fault.clear": (lambda bench, params: bench.clear(*params.values()), lambda result: result["cleared"]),
    "fault.list": (lambda bench, params: bench.faults(), lambda result: result["faults"]),
    "clock.advance": (lambda bench, params: bench.advance(**params), lambda result: result["nanos"] / 1e9),
    "clock.now": (lambda bench, params: bench.now(), lambda result: result["nanos"] / 1e9),
}
ERRNOS = {
    "address-nack": errno.ENXIO,
    "data-nack": errno.EIO,
    "arbitration-lost": errno.EAGAIN,
    "timeout": errno.ETIMEDOUT,
    "bus-busy": errno.EBUSY,
    "pec-error": errno.EBADMSG,
}


def smbus_call(bus, method, params):
    arguments = dict(params)
    bus.pec = arguments.pop("pec", False)
    return getattr(bus, SMBUS[method])(arguments.pop("address"), **arguments)


def message(members):
    if "write" in members:
        return i2c_msg.write(members["address"], members["write"])
    if not members.get("block"):
        return i2c_msg.read(members["address"], members["read"])
    block = i2c_msg.write(members["address"], [members["read"]] + [0] * 33)
    block.flags = 0x0401
    return block


def transfer(bus, params):
    messages = [message(members) for members in params["messages"]]
    bus.i2c_rdwr(*messages)
    return [list(each)[:1 + list(each)[0] if each.flags & 0x0400 else None] for each in messages if each.flags & 1]


def outcome(call):
    try:
        return call()
    except RequestError as error:
        return {"code": error.code, "message": str(error), "field": error.field}
    except OSError as error:
        return errno.errorcode[error.errno]


def expected_of_bus(method, reply):
    if "error" in reply:
        return "EINVAL"
    result = reply["result"]
    if result["status"] != "ok":
        return errno.errorcode[ERRNOS[result["status"]]]
    # Linux refuses a block whose count is 0, though the wire protocol carries one.
    if method == "smbus.readBlockData" and result["data"] == []:
        return "EPROTO"
    return result.get("value", result.get("data"))


def play(bench, method, params, reply):
    """What the client gave, and what it should have given."""
    if method == "i2c.transfer":
        return outcome(lambda: transfer(bench.smbus(), params)), expected_of_bus(method, reply)
    if method in SMBUS and "read" not in params:
        return outcome(lambda: smbus_call(bench.smbus(), method, params)), expected_of_bus(method, reply)
    call, pick = CONTROLS.get(method, (lambda bench, params: bench.call(method, **params), lambda result: result))
    given = outcome(lambda: call(bench, params))
    if error := reply.get("error"):
        return given, {"code": error["code"], "message": error["message"], "field": error.get("data", {}).get("field")}
    return given, pick(reply["result"])


def test_the_vectors_cover_every_method_of_the_client():
    assert {step.values[0]["request"]["method"] for step in STEPS} >= {*SMBUS, *CONTROLS, "i2c.transfer"}


@pytest.mark.parametrize("step", STEPS)
def test_the_client_sends_the_request_and_understands_the_reply(step, scripted_server):
    request, events = {"params": {}, **step["request"], "id": 1}, step.get("events", [])
    answer = "".join(json.dumps(each) + "\n" for each in [*events, {**step["reply"], "id": 1}])
    server = scripted_server([answer.encode()])
    with Bench(server.address) as bench:
        given, expected = play(bench, request["method"], request["params"], step["reply"])
        assert given == expected
        assert [bench.next_event() for _ in events] == [event["params"] for event in events]
    assert server.requests == [request]
