"""A policy for every kind of answer, played against the model."""

import copy
import itertools
import random
import statistics

import pytest
from models import COIN, GALLERY, GRID, KINDS, NOISY, PATROL, random_model

import alpaga


def play(env, policy, seed, most=200, choose=lambda policy: policy.action):
    """Gives the outcome, the rewards, and the true states."""
    _, info = env.reset(seed=seed)
    policy.start(env.seen)
    rewards, states, is_over = [], [env.state], info["outcome"] is not None
    while not is_over and len(rewards) < most:
        action = choose(policy)
        assert action in policy.allowed and env.state in policy.knowledge
        _, reward, is_over, _, info = env.step(action)
        policy.step(action, env.seen)
        rewards.append(reward)
        states.append(env.state)
    assert policy.won == (info["outcome"] == "target")
    return info["outcome"], rewards, states


def test_a_policy_follows_what_she_sees():
    policy = alpaga.solve(COIN).policy()
    assert (policy.allowed, policy.action, len(policy.knowledge)) == (["look"], "look", 2)
    twin = copy.copy(policy)
    assert policy.step("look", {"lamp": "green"}) == ["call(tails)"]
    assert twin.step(0, {"lamp": "red"}) == ["call(heads)"]
    assert (policy.step("call(tails)", "target"), policy.action, policy.won) == ([], None, True)
    assert policy.start({"lamp": "off"}) == ["look"]


@pytest.mark.parametrize(
    ("action", "seen", "error", "words"),
    [
        ("look", {"lamp": "off"}, alpaga.ObservationError, "'off'} cannot be seen after \"look\"; .* or {'lamp': '"),
        ("look", {"lamp": "blue"}, alpaga.ObservationError, "cannot be seen"),
        ("look", {"lump": "red"}, alpaga.ObservationError, 'no observable "lump"'),
        ("look", {}, alpaga.ObservationError, "several observations"),
        ("look", None, alpaga.ObservationError, "cannot be seen"),
        ("look", 99, alpaga.ObservationError, "cannot be seen"),
        ("look", 0.5, TypeError, "a dict"),
        ("leap", {"lamp": "red"}, alpaga.InvalidError, "no action 'leap'"),
        (-1, {"lamp": "red"}, alpaga.InvalidError, "no action -1"),
    ],
)
def test_a_step_that_cannot_happen_changes_nothing(action, seen, error, words):
    policy = alpaga.solve(COIN).policy()
    with pytest.raises(error, match=words):
        policy.step(action, seen)
    assert (policy.action, len(policy.knowledge)) == ("look", 2)


def test_an_array_is_seen_whole_or_by_its_entries():
    model = """game observables a endobservables module m a : array[1..2] of bool init any; done : bool;
        [set] true -> (done' = true); endmodule objective F done;"""
    policy = alpaga.solve(model).policy()
    assert policy.allowed == []
    for seen in ({"a": [True, False]}, {"a[1]": True, "a[2]": False}, {"a[2]": False, "a[1]": True}):
        assert policy.start(seen) == ["set"] and policy.knowledge == ["a[1]=true&a[2]=false&done=false"]


def test_real_sensors_may_give_a_truth_as_a_number_and_values_at_the_target():
    model = """game observables x, odd endobservables module m x : [0..2]; odd : bool;
        [on] true -> (x' = min(x + 1, 2)) & (odd' = !odd); endmodule objective F x = 2;"""
    policy = alpaga.solve(model).policy()
    assert policy.step("on", {"x": 1.0, "odd": 1}) == ["on"]
    with pytest.raises(alpaga.ObservationError, match="the model allows 'target'"):
        policy.step("on", {"x": 2, "odd": 1})
    assert policy.step("on", {"x": 2, "odd": 0}) == [] and policy.won


def test_a_lost_game_has_no_policy():
    with pytest.raises(alpaga.RefusedError, match="not winning"):
        alpaga.solve(COIN, objective="G called").policy()


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_answer_has_a_policy_that_plays_on(kind):
    model, options = KINDS[kind]
    answer, env = alpaga.solve(model, **options), alpaga.gym.Env(model, **options)
    outcomes = {play(env, answer.policy(seed), seed)[0] for seed in range(20)}
    assert outcomes <= ({"target", None} if answer.wins else {"target", "unsafe", None})


def test_the_policy_of_a_value_achieves_it():
    compared = 0
    for seed in range(130):
        model = random_model(seed)
        answer = alpaga.solve(model, precision=0.05)
        if answer.value is None or answer.value.upper == float("inf"):
            continue
        env, policy, asked = alpaga.gym.Env(model), answer.policy(seed), model.splitlines()[-1]
        plays = [play(env, policy, number, most=20 if "discount" in asked else 300) for number in range(300)]
        if asked.startswith("P"):
            samples = [float((outcome == "target") == asked.startswith("Pmax")) for outcome, _, _ in plays]
        else:
            discount, sign = (0.5, 1) if "discount" in asked else (1, -1)
            samples = [sign * sum(reward * discount**at for at, reward in enumerate(one[1])) for one in plays]
        error = 4 * statistics.stdev(samples) / len(samples) ** 0.5 + 0.02
        assert answer.value.lower - error <= statistics.mean(samples) <= answer.value.upper + error, seed
        compared += 1
    assert compared > 35


def test_a_value_for_which_all_strategies_are_alike_has_a_policy_too():
    options = {"objective": "Pmax=? [ F looks = 2 ]"}
    policy = alpaga.solve(NOISY, **options).policy()
    assert play(alpaga.gym.Env(NOISY, **options), policy, 0, most=5)[0] is None


def test_the_action_crosses_a_grid_far_sooner_than_draws_do():
    options, dice = {"const": {"N": 8}}, random.Random(0)
    answer, env = alpaga.solve(GRID, **options), alpaga.gym.Env(GRID, **options)

    def median(**how):
        return statistics.median(len(play(env, answer.policy(seed), seed, most=400, **how)[1]) for seed in range(15))

    assert median() <= 22 and median(choose=lambda policy: dice.choice(policy.allowed)) > 100


def test_the_action_makes_progress_under_requirements():
    _, _, states = play(alpaga.gym.Env(PATROL), alpaga.solve(PATROL).policy(0), 0, most=1000)
    ends = [state for state in states if state in ("x=0", "x=20")]
    assert sum(before != after for before, after in itertools.pairwise(ends)) >= 38


def test_a_seed_fixes_the_actions_and_asking_changes_nothing():
    model = GALLERY / "guards.gim"
    answer, env = alpaga.solve(model, win="almost"), alpaga.gym.Env(model)
    twice = play(env, answer.policy(3), 1, choose=lambda policy: (policy.action, policy.action)[1])
    assert twice == play(env, answer.policy(3), 1)
