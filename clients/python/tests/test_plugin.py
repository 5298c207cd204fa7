import pytest


@pytest.fixture
def run(pytester, blemu_server, monkeypatch):
    monkeypatch.setenv("BLEMU_CONNECT", blemu_server)
    return lambda source, *options: pytester.runpytest(pytester.makepyfile(source), *options)


def test_each_test_has_a_new_bench_made_as_its_markers_say(run):
    run("""
        import pytest
        pytestmark = pytest.mark.blemu("max17061-4x10", corner="min")

        @pytest.mark.blemu(corner="max")
        @pytest.mark.parametrize("again", [1, 2])
        def test_it(blemu_bench, again):
            status = blemu_bench.status()
            assert [status[key] for key in ("board", "corner", "nanos")] == ["max17061-4x10", "max", 0]
            blemu_bench.advance("1s")
    """, "--strict-markers").assert_outcomes(passed=2)


def test_always_without_with_is_judged_at_the_end_of_the_test(run):
    run("""
        import pytest

        @pytest.mark.parametrize("control", [0x04, 0x05])
        def test_it(blemu_bench, control):
            blemu_bench.always("get light < 20%")
            blemu_bench.smbus().write_byte_data(0x2C, 1, control)
            blemu_bench.advance("1s")
    """).assert_outcomes(passed=1, failed=1)


def test_a_marker_can_ask_for_a_random_part(run):
    run("""
        import pytest

        @pytest.mark.blemu(corner="random", seed=9)
        def test_it(blemu_bench):
            status = blemu_bench.status()
            assert [status["corner"], status["seed"]] == ["random", 9]
    """).assert_outcomes(passed=1)


def test_a_marker_takes_a_board_file_beside_the_test(run, pytester):
    pytester.makefile(".yaml", mine="extends: lt3596")
    run("""
        import pathlib, pytest

        @pytest.mark.parametrize("form", [
            pytest.param(0, marks=pytest.mark.blemu("mine.yaml")),
            pytest.param(1, marks=pytest.mark.blemu(board=pathlib.Path("mine.yaml"))),
        ])
        def test_it(blemu_bench, form):
            assert blemu_bench.status()["board"] == "mine"
    """).assert_outcomes(passed=2)


def test_a_failure_shows_the_end_of_the_transcript(run):
    result = run("""
        import blemu

        def test_it(blemu_bench):
            with blemu.SMBus(1) as bus:
                for _ in range(1001):
                    bus.read_byte_data(0x2C, 3)
                bus.write_byte_data(0x2D, 0, 1)
    """)
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines([
        "*- blemu transcript -*",
        "(2 earlier events are left out)",
        "    1.170 ms  transfer  read id -> 0x80 (LED_PANEL MFG=0 REV=0)",
        "* transfer  w2@0x2D 0x00 0x01: address-nack at message 0, byte 0",
    ])


def test_a_test_that_passes_has_no_transcript(run):
    result = run("def test_it(blemu_bench): blemu_bench.reset()", "-rP")
    result.assert_outcomes(passed=1)
    result.stdout.no_fnmatch_line("*blemu transcript*")


def test_an_unknown_board_is_one_line(run):
    result = run("import pytest\n@pytest.mark.blemu(board='nope')\ndef test_it(blemu_bench): pass")
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["cannot make the test's bench: board: *'nope'*"])


@pytest.mark.parametrize("option, says", [
    ("--blemu-command=no-such-launcher", "cannot run 'no-such-launcher'*"),
    ("--blemu-board=nope", "the blemu server did not start: *nope*"),
])
def test_a_server_that_cannot_start_says_why(run, monkeypatch, pytestconfig, option, says):
    monkeypatch.delenv("BLEMU_CONNECT")
    launcher = pytestconfig.rootpath.parents[1] / "blemu"
    result = run("def test_it(blemu_bench): pass", f"--blemu-command={launcher}", option)
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines([says])
