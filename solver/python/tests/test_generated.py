"""The code of `export("c")` and `export("python")`, compiled and played against the model."""

import ctypes
import importlib.util
import random
import subprocess
import sys
import typing

import pytest
from models import COIN, KINDS, random_model

import alpaga

STRICT = ["cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Wshadow", "-Wconversion", "-Werror", "-O1"]
PLAY, ENDED, IMPOSSIBLE, BARRED = range(4)
# It fills the struct in the order of its fields, so it needs none of their names.
HARNESS = """
#include "strategy.c"
static %(type)s own;
int follow(int action, const double *v) {
    alpaga_seen seen = {%(values)s}, *given = v[0] ? &seen : NULL;
    return action < 0 ? alpaga_start(&own, given) : alpaga_step(&own, %(action)s given);
}
int allows(int action) { return %(allows)s; }
const char *name(int action) { return alpaga_action_names[action]; }
"""


class Programs:
    """Both programs, which are told the same and must say the same."""

    def __init__(self, answer, folder):
        folder.mkdir(exist_ok=True)
        (folder / "strategy.py").write_text(answer.export("python"), encoding="utf-8")
        spec = importlib.util.spec_from_file_location("strategy", folder / "strategy.py")
        self.python = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(self.python)
        self.is_shield = hasattr(self.python, "Shield")
        self.own = self.python.Shield() if self.is_shield else self.python.Controller()
        self.actions = [action.value for action in self.python.Action]
        self.width = max([1, *map(len, self.python._OBSERVATIONS)])
        (folder / "strategy.c").write_text(answer.export("c"), encoding="utf-8")
        (folder / "harness.c").write_text(
            HARNESS
            % {
                "type": "alpaga_shield" if self.is_shield else "alpaga_controller",
                "values": ", ".join(f"v[{at + 1}]" for at in range(self.width)),
                "action": "action," if self.is_shield else "",
                "allows": "own.allowed[action]" if self.is_shield else "(int)own.action == action",
            }
        )
        subprocess.run([*STRICT, "-c", "strategy.c"], cwd=folder, check=True)
        sanitised = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"]
        subprocess.run(
            ["cc", "-w", *sanitised, "-shared", "-fPIC", "harness.c", "-o", "own.so"], cwd=folder, check=True
        )
        self.c = ctypes.CDLL(str(folder / "own.so"))
        self.c.name.restype = ctypes.c_char_p
        assert [self.c.name(at).decode() for at in range(len(self.actions))] == self.actions
        hints = typing.get_type_hints(self.python.Seen, self.python.__dict__).values()
        self.enumerations = [list(hint) for hint in hints if isinstance(hint, type) and issubclass(hint, str)]

    def follow(self, action, seen):
        """With no action it starts. Gives the result and the allowed actions."""
        values = list(seen.values()) if isinstance(seen, dict) else None
        if isinstance(seen, dict) and isinstance(seen.get("observation"), int):
            values = [self.enumerations[0][seen["observation"]]]
        names = iter(self.enumerations)
        numbers = [next(names).index(value) if isinstance(value, str) else value for value in values or []]
        given = (ctypes.c_double * (self.width + 1))(values is not None, *numbers)
        result = self.c.follow(-1 if action is None else self.actions.index(action), given)
        try:
            if action is None:
                allowed = self.own.start(values)
            else:
                allowed = self.own.step(action, values) if self.is_shield else self.own.step(values)
        except ValueError as error:
            assert result == (IMPOSSIBLE if isinstance(error, self.python.Impossible) else BARRED)
            return result, None
        allowed = allowed if self.is_shield else [allowed] * (allowed is not None)
        assert result == (PLAY if allowed else ENDED)
        assert result == ENDED or allowed == [name for at, name in enumerate(self.actions) if self.c.allows(at)]
        return result, [own.value for own in allowed]


def play_against_the_model(model, options, folder):
    answer, dice = alpaga.solve(model, **options), random.Random(0)
    programs, env, policy = Programs(answer, folder), alpaga.gym.Env(model, **options), answer.policy()
    is_shield = answer.wins and answer.to_dict()["winning"] == "almost" and "keeps that win" in answer.export("c")
    for seed in range(15):
        _, info = env.reset(seed=seed)
        (result, allowed), is_over = programs.follow(None, env.seen), info["outcome"] is not None
        policy.start(env.seen)
        for _ in range(60):
            if result == ENDED or is_over:
                break
            assert result == PLAY and set(allowed) <= set(policy.allowed)
            assert allowed == policy.allowed or not is_shield
            action = dice.choice(allowed)
            _, _, is_over, _, info = env.step(action)
            result, allowed = programs.follow(action, env.seen)
            policy.step(action, env.seen)
        assert result in (PLAY, ENDED) and (info["outcome"] is None or result == ENDED)
        if answer.wins:
            assert info["outcome"] == ("target" if result == ENDED else None)
    return programs


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_answer_runs_as_code(kind, tmp_path):
    play_against_the_model(*KINDS[kind], tmp_path)


def test_random_models_run_as_code(tmp_path):
    shields = []
    for seed in range(130):
        try:
            programs = play_against_the_model(random_model(seed), {"precision": 0.05}, tmp_path / str(seed))
            shields.append(programs.is_shield)
        except alpaga.RefusedError as refusal:
            assert "no controller" in str(refusal), seed
    assert shields.count(True) > 15 and shields.count(False) > 25


@pytest.mark.parametrize("win", ["sure", "almost"])
def test_what_cannot_happen_has_its_own_result_and_changes_nothing(win, tmp_path):
    programs = Programs(alpaga.solve(COIN, win=win), tmp_path)
    assert programs.follow(None, {"lamp": "red"})[0] == IMPOSSIBLE
    assert programs.follow(None, {"lamp": "off"}) == (PLAY, ["look"])
    assert [programs.follow("look", seen)[0] for seen in ({"lamp": "off"}, "target")] == [IMPOSSIBLE] * 2
    assert win == "sure" or programs.follow("call(heads)", "target")[0] == BARRED
    assert "call(tails)" in programs.follow("look", {"lamp": "green"})[1]
    assert programs.follow("call(tails)", "target") == (ENDED, [])


ODD_NAMES = [
    "int",
    "class",
    "None",
    "EOF",
    "errno",
    "count",
    "*/ x",
    "a\\",
    "what??/",
    "größe",
    "2nd",
    "_",
    "a b",
    "a_b",
]


@pytest.mark.parametrize("win", ["sure", "almost"])
def test_names_stay_text_and_clash_with_nothing(win, tmp_path):
    observables = "".join(f'observable "{name}" = lamp = red;' for name in ODD_NAMES)
    model = COIN.replace("module table", f"{observables} module table").replace("lamp", "seen").replace("off", "Red")
    programs = play_against_the_model(model, {"win": win}, tmp_path / "model")
    assert programs.python.Seen._fields[-1] == "a_b" and len(set(programs.python.Seen._fields)) == len(ODD_NAMES) + 1

    actions = ['";x', "*/", "a\\", "??/", "狐", "go", "GO", "1", "\x1b[2J", "'" * 5000]
    game = f'ALPHABET : {", ".join(actions)}\nSTATES : s\\, "t\nINIT : s\\\nTARGET : "t\nTRANS :\n'
    game += "".join(f's\\, "t, {action}\n' for action in actions) + 'OBS :\ns\\ : 1\n"t : 1\n'
    assert play_against_the_model(game, {"win": win}, tmp_path / "game").actions == actions

    headers = "".join(f"#include <{name}.h>\n" for name in ("complex", "errno", "iso646", "math", "stdio"))
    for folder in ("model", "game"):
        (tmp_path / folder / "user.c").write_text(f'{headers}#define ALPAGA_DECLARATIONS_ONLY\n#include "strategy.c"\n')
        subprocess.run([*STRICT, "-shared", "-fPIC", "user.c", "strategy.c"], cwd=tmp_path / folder, check=True)


def test_the_code_needs_nothing_else(tmp_path):
    for win in ("sure", "almost"):
        answer = alpaga.solve(COIN, win=win)
        (tmp_path / f"{win}.py").write_text(answer.export("python"))
        (tmp_path / "own.c").write_text(answer.export("c"))
        subprocess.run([sys.executable, "-I", "-S", f"{win}.py"], cwd=tmp_path, check=True)
        subprocess.run([*STRICT, "-ffreestanding", "-fno-stack-protector", "-c", "own.c"], cwd=tmp_path, check=True)
        assert subprocess.check_output(["nm", "-u", "own.o"], cwd=tmp_path) == b""
    subprocess.run([sys.executable, "-m", "mypy", "--strict", "sure.py", "almost.py"], cwd=tmp_path, check=True)
