"""Times a step of `alpaga.gym.Env` with and without its shield, and counts the moves that a policy takes.

With no argument it runs the project's own models. Otherwise it takes a model and its options, as in
`maze.prism const=N=6 objective='F "goal"'`.
"""

import random
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import alpaga
from alpaga.gym import Env

MODELS = Path(__file__).parents[2] / "benches" / "models"
REACH = '"notbad" U "goal"'
OWN = [("crossing", 8, REACH), ("ferry", 12, REACH), ("mushrooms", 12, REACH), ("cellar", 16, None)]
STEPS, RUNS, PLAYS, MOST_MOVES = 100_000, 5, 101, 10_000


def microseconds(env: Env, is_masked: bool) -> float:
    """The mean time of a step, with its mask if it has one, while a learner acts at random.

    It starts with nothing cached, and counts neither the learner's own choice nor the resets.
    """
    dice, spent, clock = random.Random(0), 0, time.perf_counter_ns
    env.reset(seed=0)
    mask = env.action_masks()
    for _ in range(STEPS):
        action = dice.choice([at for at, is_allowed in enumerate(mask.tolist()) if is_allowed])
        before = clock()
        step = env.step(action)
        if is_masked:
            env.action_masks()
        spent += clock() - before
        if step[2] or step[3]:
            env.reset()
        mask = env.action_masks()
    return spent / STEPS / 1000


def moves(env: Env, policy: alpaga.Policy, choose: Callable[[], str | None]) -> float:
    """The median length of a play."""

    def length(seed: int) -> int:
        observation, info = env.reset(seed=seed)
        policy.start(observation)
        for count in range(MOST_MOVES):
            action = None if info["outcome"] else choose()
            if action is None:
                return count
            observation, _, _, _, info = env.step(action)
            policy.step(action, observation)
        return MOST_MOVES

    return statistics.median(map(length, range(PLAYS)))


def row(model: Path, options: dict[str, Any]) -> str:
    def timed(shield: bool) -> float:
        return min(microseconds(Env(model, shield=shield, max_steps=200, **options), shield) for _ in range(RUNS))

    plain, masked = timed(False), timed(True)
    env, policy, dice = Env(model, **options), alpaga.solve(model, win="almost", **options).policy(0), random.Random(0)
    steered, drawn = moves(env, policy, lambda: policy.action), moves(env, policy, lambda: dice.choice(policy.allowed))
    name = f"{model.name} {options.get('const', '')}".strip()
    return f"| {name} | {plain:.2f} | {masked:.2f} | {masked / plain:.1f} | {steered:.0f} | {drawn:.0f} |"


if __name__ == "__main__":
    print("| Model | Unmasked step, µs | Masked step, µs | Ratio | Moves by `action` | Moves by drawing |")
    print("| --- | --- | --- | --- | --- | --- |")
    if sys.argv[1:]:
        print(row(Path(sys.argv[1]), dict(option.split("=", 1) for option in sys.argv[2:])))
    else:
        for name, size, objective in OWN:
            print(row(MODELS / f"{name}.prism", {"const": f"N={size}", "objective": objective}), flush=True)
