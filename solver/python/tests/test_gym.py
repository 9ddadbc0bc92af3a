"""Models as environments, and shields round others."""

import copy
import random
import runpy
from pathlib import Path

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from models import COIN, GALLERY, GRID, KINDS, NOISY, PEEK, random_model

import alpaga
from alpaga.gym import Env, Shielded

EXAMPLE = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "q_learning.py"))
LEDGE = EXAMPLE["MODEL"]
ENDS = {"objective": "F called > 0"}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("observe", ["number", "values"])
def test_every_model_passes_gymnasiums_check(kind, observe):
    check_env(Env(KINDS[kind][0], observe=observe, **KINDS[kind][1]))


def test_so_do_a_blind_one_and_a_shielded_one():
    check_env(Env(GRID, const={"N": 3}, observe="values"))
    check_env(gymnasium.make("alpaga/Model-v0", model=LEDGE, shield=True).unwrapped)


def test_several_run_as_one_vector():
    envs = gymnasium.make_vec("alpaga/Model-v0", 3, "sync", model=LEDGE)
    envs.reset(seed=0)
    envs.action_space.seed(0)
    outcomes = {outcome for _ in range(300) for outcome in envs.step(envs.action_space.sample())[4]["outcome"]}
    assert outcomes == {None, "target", "unsafe"}


def test_the_q_learner_learns_and_never_falls_under_the_shield():
    outcomes, length = EXAMPLE["train"](shield=True)
    assert outcomes == {"target": 400} and length < 9
    assert EXAMPLE["train"](shield=False)[0]["unsafe"] > 20


def test_any_actions_keep_the_win_under_the_shield():
    shielded = 0
    for seed in range(130):
        try:
            env, dice = Env(random_model(seed), shield=True, max_steps=40), random.Random(seed)
        except alpaga.RefusedError:
            continue
        for episode in range(10):
            _, info = env.reset(seed=episode)
            is_over = False
            while not is_over:
                mask, wanted = env.action_masks(), dice.randrange(3)
                _, _, terminated, truncated, info = env.step(wanted)
                assert mask[info["action"]] and (info["action"] == wanted) == mask[wanted]
                assert info["outcome"] in ("target", None), seed
                is_over = terminated or truncated
        shielded += 1
    assert shielded > 40


def test_the_mask_is_the_policys():
    env, policy = Env(LEDGE, shield=True), alpaga.solve(LEDGE).policy()
    observation, _ = env.reset(seed=0)
    policy.start(observation)
    while policy.action:
        mask = env.action_masks()
        assert mask.dtype == bool and [env.actions[at] for at in np.flatnonzero(mask)] == policy.allowed
        action = np.flatnonzero(mask)[0]
        policy.step(action, env.step(action)[0])
    assert policy.won and env.action_masks().all()


def test_with_no_shield_the_mask_has_the_enabled_actions():
    env = Env(NOISY, **ENDS)
    env.reset(seed=0)
    assert env.action_masks().tolist() == [True, True, True]
    env.step("look")
    assert env.action_masks().tolist() == [False, True, True]
    assert env.step("look")[2:] == (True, False, {"outcome": "sink", "action": 0})
    assert env.seen == "unsafe"


@pytest.mark.parametrize(
    ("options", "rewards"),
    [
        (ENDS, [1, 10]),
        ({"objective": "Rmin=? [ F called > 0 ]"}, [-1, -10]),
        ({"objective": 'R{"time"}max=? [ C<=5 ]'}, [2, 2]),
        ({**ENDS, "rewards": "time"}, [2, 2]),
        ({**ENDS, "costs": 2, "bonus": 7}, [-2, 5]),
        ({"objective": "called != 2 U called = 1", "bonus": 100}, [1, -90]),
    ],
)
def test_the_rewards_are_the_models(options, rewards):
    env = Env(NOISY, **options)
    env.reset(seed=0)
    wrong = "call(tails)" if "coin=heads" in env.state else "call(heads)"
    assert [env.step(action)[1] for action in ("look", wrong)] == rewards


def test_with_no_rewards_a_win_earns_one_and_a_loss_costs_it():
    env = Env(COIN)
    ends = {(step[1], step[4]["outcome"]) for seed in range(20) for step in [env.reset(seed=seed) and env.step(1)]}
    assert ends == {(1, "target"), (-1, "unsafe")}
    assert env.step(1)[1:3] == (0, True)


def test_a_deadlock_earns_no_actions_reward():
    model = "mdp module m x : [0..1]; [go] x = 0 -> (x' = 1); endmodule rewards [go] true : 3; true : 1; endrewards"
    env = Env(model, objective="G true")
    env.reset()
    assert [env.step(0)[1] for _ in range(2)] == [4, 1]
    with pytest.raises(alpaga.RefusedError, match="x=0.* has no finite value"):
        Env(model.replace(": 3", ": 1 / x"), objective="G true")


def test_a_bound_on_the_moves_ends_the_play_and_max_steps_cuts_it():
    bounded, cut = Env(NOISY, objective="Rmin=? [ C<=2 ]"), Env(NOISY, objective="G true", max_steps=2)
    for env, last in ((bounded, (True, False)), (cut, (False, True))):
        env.reset(seed=0)
        assert [env.step(1)[2:4] for _ in range(2)] == [(False, False), last]


def test_a_play_ends_once_she_knows_enough():
    env = Env(PEEK)
    for seed in range(10):
        env.reset(seed=seed)
        assert env.step("peek(1)")[2] == ("ball=1" in env.state)
        assert env.step("peek(2)")[4]["outcome"] == "target"


def test_chance_follows_the_model_and_the_seed():
    env = Env(NOISY, **ENDS)

    def look(seed):
        env.reset(seed=seed)
        env.step("look")
        return ("coin=heads" in env.state) == (env.seen["lamp"] == "red")

    looks = [look(seed) for seed in range(2000)]
    assert 1530 < sum(looks) < 1670 and looks[:50] == [look(seed) for seed in range(50)]
    env.reset(seed=5)
    assert copy.deepcopy(env).step(0) == env.step(0)


def test_a_play_is_rendered(capsys):
    env = Env(GALLERY / "rover.gim", shield=True, render_mode="ansi")
    env.reset(seed=0)
    *board, state, known = env.render().splitlines()
    assert len(board) > 2 and state.startswith("State: ") and known.startswith("She knows: ")
    board = 'draw "a lamp" at (1, 1); draw "💡" at (2, 1); draw "x" at (2, 2); draw "o" at (3, 2) if called;'
    assert Env(COIN + board, render_mode="ansi").render().startswith("a lamp 💡\n       x  .\nState: ")
    assert Env(COIN, render_mode="svg").render().startswith("<svg")
    Env(COIN, render_mode="human").reset(seed=0)
    assert capsys.readouterr().out.startswith("State: coin = ")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rewards": "bil"}, "it has `bill`, `time`"),
        ({"rewards": 1, "costs": 2}, "not both"),
        ({"observe": "state"}, "observe is"),
        ({"render_mode": "rgb_array"}, "render_mode is"),
        ({"shield": True, "objective": "called != 2 U called = 1"}, "there is no shield"),
    ],
)
def test_what_cannot_be_had_is_refused(options, words):
    with pytest.raises(alpaga.Error, match=words):
        Env(NOISY, **(ENDS | options))


class Ledge(gymnasium.Env):
    """The example's model, written a second time, with its actions in another order."""

    action_space = gymnasium.spaces.Discrete(3)
    observation_space = gymnasium.spaces.MultiDiscrete([7, 2])
    ACTIONS = ("outward", "inward", "ahead")

    def __init__(self, leap=1):
        self.leap = leap

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        self.x, self.y = 1, 2
        return np.array([1, 0]), {}

    def step(self, action):
        bump = action == 1 and self.y == 1
        self.x += self.leap * (action == 2)
        self.y = max(1, self.y + [1, -1, self.np_random.random() < 0.2][action])
        return np.array([self.x, bump]), 0.0, bool(self.y == 4 or self.x == 6), False, {"has_fallen": self.y == 4}


def guarded(env, **more):
    return Shielded(env, LEDGE, seen=lambda own, _: {"x": own[0], "bump": own[1] == 1}, actions=Ledge.ACTIONS, **more)


def falls(env):
    env.action_space.seed(0)
    total = 0
    for seed in range(100):
        env.reset(seed=seed)
        while not (step := env.step(env.action_space.sample()))[2]:
            pass
        total += step[4]["has_fallen"]
    return total


def test_the_wrapper_shields_an_environment_of_the_users_own():
    assert falls(Ledge()) > 30 and falls(guarded(Ledge())) == 0
    env = guarded(Ledge())
    env.reset(seed=0)
    env.step(0)
    assert env.action_masks().tolist() == [False, True, False] and env.step(2)[4]["action"] == 1
    env = Shielded(Env(LEDGE), LEDGE)
    env.reset(seed=0)
    env.step(2)
    assert env.action_masks().tolist() == [False, True, False]


def test_the_wrapper_says_where_the_environment_and_the_model_differ():
    env = guarded(Ledge(leap=2))
    env.reset(seed=0)
    for action in (-1, 3, "jump"):
        with pytest.raises(alpaga.InvalidError, match="has no action"):
            env.step(action)
    with pytest.raises(alpaga.ObservationError, match="cannot be seen after"):
        env.step("ahead")
    with pytest.raises(alpaga.InvalidError, match="no action 'jump'"):
        Shielded(Ledge(), LEDGE, actions=["ahead", "inward", "jump"])
    with pytest.raises(alpaga.InvalidError, match="do not fit the action space"):
        Shielded(Ledge(), LEDGE, actions=["ahead", "inward"])
    with pytest.raises(alpaga.InvalidError, match="pass seen="):
        Shielded(Ledge(), LEDGE).reset()
