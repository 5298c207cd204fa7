"""Install the client with `pip install ../../clients/python`, and run `pytest` here."""

import errno

import pytest
from backlight import Backlight, BacklightError


@pytest.fixture
def backlight(blemu_bench):
    # The driver's sleeps move the bench's clock, and take no time.
    driver = Backlight(blemu_bench.smbus(), sleep=blemu_bench.advance)
    driver.turn_on()
    yield driver
    assert blemu_bench.warnings() == []


@pytest.mark.parametrize("level", [0.25, 0.5, 1])
def test_dimming_sets_the_duty(backlight, blemu_bench, level):
    backlight.dim(level)
    blemu_bench.advance("10ms")
    assert blemu_bench.get("duty") == pytest.approx(level, abs=0.005)


@pytest.mark.blemu(board="max17061-4x10")
def test_an_open_string_is_noticed(backlight, blemu_bench):
    assert not backlight.has_lost_a_string()
    blemu_bench.inject("led-open", string=3)
    blemu_bench.advance("10ms")
    assert backlight.has_lost_a_string()


def test_two_lost_arbitrations_are_retried(backlight, blemu_bench):
    blemu_bench.inject("arbitration-lost", count=2)
    backlight.dim(0.2)
    assert blemu_bench.status()["registers"]["brightness"] == 51


def test_a_chip_that_never_answers_is_reported(backlight, blemu_bench):
    blemu_bench.inject("address-nack")
    with pytest.raises(OSError) as raised:
        backlight.dim(0.2)
    assert raised.value.errno == errno.ENXIO


def test_the_backlight_starts_again_only_once_a_short_is_repaired(backlight, blemu_bench):
    blemu_bench.inject("inductor-short")
    with pytest.raises(BacklightError):
        backlight.turn_on()
    blemu_bench.clear()
    backlight.turn_on()
    assert blemu_bench.get("light") == pytest.approx(1, abs=0.01)
