"""The functions, their options and their errors."""

import gzip
import json
import math
import pickle
import signal
import subprocess
import sys
import threading
from html.parser import HTMLParser
from pathlib import Path

import pytest
from models import COIN, GALLERY, KINDS, NOISY

import alpaga

BEST = "Pmax=? [ called != 2 U called = 1 ]"
# No machine solves this within the tests' time.
HARD = (GALLERY / "mastermind.gim", {"const": {"PEGS": 4, "COLOURS": 6}, "engine": "explicit", "memory": 16000})


def test_a_model_is_a_text_its_bytes_or_its_path(tmp_path):
    path = tmp_path / "coin.gim.gz"
    path.write_bytes(gzip.compress(COIN.encode()))
    for model in (COIN, COIN.encode(), COIN.encode("utf-16"), path):
        answer = alpaga.solve(model)
        assert (answer.wins, answer.value, answer.holds, answer.worst_case) == (True, None, None, 2)
    assert repr(answer) == "<alpaga.Answer: Player 1 wins>"
    assert answer.to_dict()["initialWinning"] is True
    assert answer.export("tree").startswith("She wins in 2 moves at worst.")
    assert "Strategy checked" in answer.why()


def test_a_number_comes_as_two_bounds():
    answer = alpaga.solve(NOISY, objective=BEST)
    assert answer.wins is False and answer.value.lower <= 0.8 <= answer.value.upper < answer.value.lower + 0.001
    assert "equally likely" in answer.warnings[0]["message"]
    cost = alpaga.solve(NOISY, objective="Rmin=? [ F called > 0 ]")
    assert cost.wins is None and cost.value == pytest.approx((3, 3), abs=0.01)
    assert "Checked" in cost.why()
    assert alpaga.solve(NOISY, objective="Rmin=? [ F looks = 2 ]").value == (math.inf, math.inf)
    thresholds = [alpaga.solve(NOISY, objective=BEST.replace("=?", bound)).holds for bound in (">=0.7", ">=0.9")]
    assert thresholds == [True, False]


def test_a_properties_file_is_answered_in_full(tmp_path):
    path = tmp_path / "coin.props"
    path.write_text(f'{BEST}\n"cheap": Rmin=? [ F called > 0 ]\n')
    assert [one["name"] for one in alpaga.solve(NOISY, path).to_dict()["properties"]] == [None, "cheap"]
    assert alpaga.solve(NOISY, properties=path, prop="cheap").value.lower == pytest.approx(3, abs=0.01)
    path.write_text("\nPmax=? [ F caled = 1 ]\n")
    with pytest.raises(alpaga.InvalidError, match=r"coin.props:2:12: "):
        alpaga.solve(NOISY, path)


def test_every_option_and_export_appears_by_itself():
    assert {"const", "from_init", "random_opponent", "timeout", "memory"} <= set(alpaga.options())
    answer = alpaga.solve(COIN, **dict.fromkeys(alpaga.options()))
    refused = set()
    for name in alpaga.exports():
        try:
            assert answer.export(name).strip()
        except alpaga.RefusedError:
            refused.add(name)
    assert refused == {"shield", "paritysol", "plan", "chain"}
    result = alpaga.solve(COIN, win="almost", all_cells=True, engine="antichain", sensors=True, timeout=60).to_dict()
    assert (result["winning"], result["fromInit"], result["sensors"]) == ("almost", False, [["lamp"]])


def test_constants_take_pythons_values():
    model = """game const int N; const double P; const bool B; const array[1..2] of int T;
        module m x : [0..1]; [go] true -> (x' = 1); endmodule objective F x = 1 & N = 3 & P = 0.25 & B & T[2] = -4;"""
    given = {"N": 3, "P": 0.25, "B": True, "T": [1, -4]}
    assert alpaga.solve(model, const=given).wins
    assert alpaga.solve(model, const="N=3,P=0.25,B=true,T={1,-4}").wins
    assert not alpaga.solve(model, const={**given, "B": False}).wins


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"consts": {}}, TypeError, 'did you mean "const"'),
        ({"sensors": "yes"}, TypeError, "sensors is True or False"),
        ({"timeout": True}, TypeError, "timeout is a number"),
        ({"const": [1]}, TypeError, "const is a dict"),
        ({"win": "maybe"}, alpaga.InvalidError, "win is “sure” or “almost”"),
        ({"const": {"LOOKS": range(3)}}, alpaga.InvalidError, "compare"),
        ({"const": {"LOKS": 2}}, alpaga.InvalidError, "LOOKS"),
        ({"objective": "F caled = 1"}, alpaga.InvalidError, "called"),
    ],
)
def test_a_wrong_option_is_named(options, error, words):
    with pytest.raises(error, match=words):
        alpaga.solve(NOISY + BEST, **options)


def test_an_error_carries_its_diagnostics(tmp_path):
    path = tmp_path / "coin.gim"
    path.write_text(COIN.replace("U right", "U rigth"))
    with pytest.raises(alpaga.Error, match=r"coin.gim:11:21: .*rigth") as caught:
        alpaga.solve(path)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert isinstance(error, ValueError)
        assert (
            error.diagnostics[0].items() >= {"file": str(path), "line": 11, "column": 21, "severity": "error"}.items()
        )
    with pytest.raises(alpaga.InvalidError, match="pathlib.Path"):
        alpaga.solve(str(path))
    with pytest.raises(FileNotFoundError, match="missing.gim"):
        alpaga.solve(tmp_path / "missing.gim")
    with pytest.raises(TypeError, match="not int"):
        alpaga.solve(7)
    with pytest.raises(alpaga.RefusedError, match='pass win="almost"'):
        alpaga.solve(COIN).export("shield")
    with pytest.raises(alpaga.LimitError, match="time limit"):
        alpaga.solve(HARD[0], timeout=0.05, **HARD[1])


def test_parse_gives_the_game():
    game = alpaga.parse(COIN)
    assert game["actions"] == ["look", "call(heads)", "call(tails)"] and len(game["initial"]) == 2
    assert {start for start, _, _ in game["transitions"]} <= set(game["states"])


def test_check_takes_a_strategy_in_every_form(tmp_path):
    answer = alpaga.solve(COIN)
    (tmp_path / "result.json").write_text(answer.export("json"))
    forms = [
        answer,
        answer.to_dict(),
        answer.to_dict()["strategy"],
        answer.export("controller"),
        tmp_path / "result.json",
    ]
    assert [alpaga.check(COIN, form) for form in forms] == [alpaga.Check(True, None, None)] * len(forms)
    rash = alpaga.check(COIN, [{"rank": 1, "action": "call(heads)", "cell": alpaga.parse(COIN)["initial"]}])
    assert not rash and "call(heads)" in rash.play
    with pytest.raises(alpaga.InvalidError, match="fly"):
        alpaga.check(COIN, [{"rank": 1, "action": "fly", "cell": []}])
    cost = {"objective": "Rmin=? [ F called > 0 ]"}
    checked = alpaga.check(NOISY, alpaga.solve(NOISY, **cost), **cost)
    assert checked.wins is None and "is 3" in checked.value


def test_compare_gives_an_object_for_each_combination():
    results = alpaga.compare(NOISY, const={"LOOKS": range(-1, 4, 2)}, objective=BEST)
    assert [one["constants"] for one in results] == [{"LOOKS": -1}, {"LOOKS": 1}, {"LOOKS": 3}]
    assert results[0]["error"]["code"] == "invalid"
    assert [one["value"]["lower"] for one in results[1:]] == pytest.approx([0.8, 0.896], abs=0.001)
    falling = alpaga.compare(NOISY, const={"LOOKS": range(2, 0, -1)}, objective=BEST)
    assert [one["constants"]["LOOKS"] for one in falling] == [2, 1]


def test_other_threads_run_during_a_solve():
    has_started, seen_running = threading.Event(), []

    def solve():
        has_started.set()
        with pytest.raises(alpaga.LimitError):
            alpaga.solve(HARD[0], timeout=1, **HARD[1])

    thread = threading.Thread(target=solve)
    thread.start()
    has_started.wait()
    while thread.is_alive():
        thread.join(0.01)
        seen_running.append(thread.is_alive())
    # With the lock held, this thread would wake once or twice.
    assert sum(seen_running) > 5


def test_ctrl_c_stops_a_solve():
    program = f"""
import alpaga, pathlib, signal, time
# A process that is started in the background ignores the signal.
signal.signal(signal.SIGINT, signal.default_int_handler)
print("solving", flush=True)
try:
    alpaga.solve(pathlib.Path({str(HARD[0])!r}), **{HARD[1]!r})
except KeyboardInterrupt:
    # The work must stop too, and not only the wait for it.
    while True:
        before = time.process_time()
        time.sleep(0.2)
        if time.process_time() - before < 0.01:
            break
    print("stopped", alpaga.solve({COIN!r}).wins)
"""
    child = subprocess.Popen(
        [sys.executable, "-c", program],
        stdout=subprocess.PIPE,
        text=True,
    )
    with child:
        try:
            assert child.stdout.readline() == "solving\n"
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == "stopped True\n"
        finally:
            child.kill()


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags |= {tag, *(name for name, _ in attrs if name.startswith("on") or name in ("src", "href"))}

    def handle_data(self, data):
        self.text += data


PLAIN_TAGS = {"div", "br", "p", "strong", "em", "code", "pre", "svg", "title", "desc", "rect", "g", "text"}


@pytest.mark.parametrize("kind", KINDS)
def test_a_notebook_shows_the_verdict_a_board_and_her_strategy(kind):
    answer = alpaga.solve(KINDS[kind][0], **KINDS[kind][1])
    page = Page(answer._repr_html_())
    assert {"svg", "pre"} <= page.tags <= PLAIN_TAGS
    assert repr(answer)[len("<alpaga.Answer: ") : -1].replace("`", "") in page.text
    assert str(answer) == answer.export("summary")


def test_names_stay_text_in_a_notebook():
    name = "<script>alert(1)</script>"
    model = (
        COIN.replace("observables lamp endobservables", f'observable "{name}" = lamp;') + f'draw "{name}" at (1, 1);'
    )
    for text in (model, model.replace("U right", "U right & false")):
        page = Page(alpaga.solve(text)._repr_html_())
        assert page.tags <= PLAIN_TAGS and name in page.text


def test_the_stubs_match_the_module_and_all_has_a_docstring(tmp_path):
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "alpaga._native"], cwd=tmp_path, check=True)
    members = [
        getattr(owner, name) for owner in (alpaga.Answer, alpaga.Policy) for name in dir(owner) if name[0] != "_"
    ]
    assert all(one.__doc__ for one in [*members, *(getattr(alpaga, name) for name in alpaga.__all__)])


def test_gymnasium_is_imported_only_on_demand():
    program = "import alpaga, sys; assert 'gymnasium' not in sys.modules; print(alpaga.gym.Env.__name__)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "Env\n"


def test_the_package_is_the_installed_one():
    assert Path(__file__).parents[1] not in Path(alpaga.__file__).parents
    assert json.loads(alpaga.solve(COIN).export("json"))["format"] == 1
