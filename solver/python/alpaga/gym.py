"""Models as Gymnasium environments, and shields for environments of your own."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, Literal, SupportsFloat, SupportsIndex, TypeVar

try:
    import gymnasium
except ImportError as error:
    raise ImportError("alpaga.gym needs Gymnasium: install alpaga with its extra, as alpaga[gym]") from error
import numpy as np
from gymnasium import spaces
from gymnasium.envs.registration import EnvSpec
from numpy.typing import NDArray

from ._native import Environment
from ._types import InvalidError, RefusedError, Seen, Text

__all__ = ["Env", "Shielded"]

_ID, _ENTRY_POINT = "alpaga/Model-v0", "alpaga.gym:Env"
_Observation = TypeVar("_Observation")


class Env(gymnasium.Env[Any, Any]):
    """A model as an environment. The learner is Player 1, and Player 2's choices are equally likely.

    An action is its number in `actions`, or its name. `info["outcome"]` is "target" once she has won, "unsafe" once she
    has lost, "sink" after an action that was not enabled, and otherwise None. In a game that is not totalized, such an
    action wins as "noSuccessor". After a step, `info["action"]` is the number of the action that was played.

    Args:
        model: A text, its bytes or its path, as for `alpaga.solve`. So are `properties` and the other options.
        shield: Solve for probability 1, and let `action_masks()` give the actions that keep the win. In place of any
            other action, one of those is drawn.
        rewards: The reward structure that the learner earns, by its name or its number from 1. Without it, that of
            the property counts, negated if the property minimises it, or else the model's first.
        costs: The same, for a structure that counts against the learner.
        bonus: What a win earns and a loss costs. Without it that is 1 if the model has no rewards, and otherwise 0.
        observe: "number" gives the number of the observation. "values" gives a vector of the observables' values.
        max_steps: Truncate a play after so many steps.
        render_mode: "ansi" and "svg" give the board as text or as a picture, and "human" prints it after each step.
    """

    metadata = {"render_modes": ["ansi", "human", "svg"], "render_fps": 4}  # noqa: RUF012

    def __init__(
        self,
        model: Text,
        properties: Text | None = None,
        *,
        shield: bool = False,
        rewards: str | int | None = None,
        costs: str | int | None = None,
        bonus: float | None = None,
        observe: Literal["number", "values"] = "number",
        max_steps: int | None = None,
        render_mode: str | None = None,
        **options: Any,
    ) -> None:
        if observe not in ("number", "values"):
            raise InvalidError(f'observe is "number" or "values", not {observe!r}')
        if render_mode not in (None, *self.metadata["render_modes"]):
            raise InvalidError(f"render_mode is one of {self.metadata['render_modes']}, not {render_mode!r}")
        self._play = Environment(model, properties, shield, rewards, costs, bonus, options)
        self._values = np.array(self._play.values(), dtype=np.float32) if observe == "values" else None
        self._steps, self._max_steps, self.render_mode = 0, max_steps, render_mode
        self.actions = self._play.actions
        self.action_space = spaces.Discrete(len(self.actions))
        if self._values is None:
            self.observation_space = spaces.Discrete(self._play.observations)
        else:
            low, high = self._values.min(axis=0), self._values.max(axis=0)
            self.observation_space = spaces.Box(low, np.where(high > low, high, low + 1))
        options |= {"model": model, "properties": properties, "shield": shield, "rewards": rewards, "costs": costs}
        options |= {"bonus": bonus, "observe": observe, "max_steps": max_steps, "render_mode": render_mode}
        self.spec = EnvSpec(_ID, _ENTRY_POINT, kwargs=options)

    @property
    def seen(self) -> dict[str, Any] | str:
        """The values of the observables, as a policy takes them. After a model's play it is "target" or "unsafe"."""
        return self._play.seen

    @property
    def state(self) -> str:
        """The name of the true state, which the learner does not see."""
        return self._play.state

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Any, dict[str, Any]]:
        """Starts a play. The seed fixes this one and those after it."""
        super().reset(seed=seed)
        self._steps = 0
        number, info = self._play.reset(int(self.np_random.integers(2**63)))
        return self._observed(number), info

    def step(self, action: str | SupportsIndex) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """Plays an action. Once the play is over, nothing more happens."""
        number, reward, is_over, info = self._play.step(action)
        self._steps += 1
        is_cut = not is_over and self._max_steps is not None and self._steps >= self._max_steps
        return self._observed(number), reward, is_over, is_cut, info

    def action_masks(self) -> NDArray[np.bool_]:
        """For each action, whether the learner may choose it, as sb3-contrib's MaskablePPO asks.

        With no shield, these are the actions that are enabled in some state that looks like the true one. Once the
        play is over they are all actions.
        """
        return _array(self._play.mask()).copy()

    def render(self) -> Any:
        """The board and the true state, and under a shield what she knows."""
        if self.render_mode == "human":
            print(self._play.text())
        elif self.render_mode is not None:
            return self._play.svg(self._steps + 1) if self.render_mode == "svg" else self._play.text()
        return None

    def _observed(self, number: int) -> Any:
        if self.render_mode == "human":
            self.render()
        return number if self._values is None else self._values[number].copy()


class Shielded(gymnasium.Wrapper[_Observation, Any, _Observation, Any], gymnasium.utils.RecordConstructorArgs):
    """An environment of your own, kept to the actions that win its model with probability 1.

    In place of an action that the shield bars, one that it allows is drawn, and `info["action"]` is the one that was
    played. If the environment shows what the model rules out, `step` raises `alpaga.ObservationError`. The step that
    ends an episode is not checked, since an environment may end for reasons that the model leaves out.

    Args:
        env: Its action space is `Discrete`.
        model: A text, its bytes or its path, as for `alpaga.solve`. So are `properties` and the other options.
        seen: Given an observation and its info, says what she sees, as `alpaga.Policy` takes it. Without it, that is
            the observation if it is a dict, and otherwise the environment's attribute `seen`. It is not asked once an
            episode has ended.
        actions: The model's name for each of the environment's actions, if their order differs from the model's.
    """

    def __init__(
        self,
        env: gymnasium.Env[_Observation, Any],
        model: Text,
        properties: Text | None = None,
        *,
        seen: Callable[[_Observation, dict[str, Any]], Seen] | None = None,
        actions: Sequence[str] | None = None,
        **options: Any,
    ) -> None:
        gymnasium.utils.RecordConstructorArgs.__init__(
            self, model=model, properties=properties, seen=seen, actions=actions, **options
        )
        super().__init__(env)
        self.policy = Environment.shield(model, properties, options)
        self.actions = self.policy.actions if actions is None else list(actions)
        if unknown := set(self.actions) - set(self.policy.actions):
            raise InvalidError(f"the model has no action {min(unknown)!r}; it has {self.policy.actions}")
        if env.action_space != spaces.Discrete(len(self.actions)):
            raise InvalidError(f"the actions {self.actions} do not fit the action space {env.action_space}")
        self._numbers = {name: number for number, name in enumerate(self.actions)}
        self._seen = seen or self._given
        self._dice = np.random.default_rng()
        self._allowed: list[str] = []

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[_Observation, dict[str, Any]]:
        """Starts an episode. The seed also fixes the draws in place of barred actions."""
        observation, info = self.env.reset(seed=seed, options=options)
        if seed is not None:
            self._dice = np.random.default_rng([seed, 1])
        self._allowed = self.policy.start(self._seen(observation, info))
        return observation, info

    def step(self, action: str | SupportsIndex) -> tuple[_Observation, SupportsFloat, bool, bool, dict[str, Any]]:
        """Plays that action if the shield allows it, and otherwise one that it does."""
        played = self._numbers.get(action, -1) if isinstance(action, str) else operator.index(action)
        if not 0 <= played < len(self.actions):
            raise InvalidError(f"the environment has no action {action!r}; it has {self.actions}")
        if self._allowed and self.actions[played] not in self._allowed:
            played = int(self._dice.choice(np.flatnonzero(self.action_masks())))
        observation, reward, terminated, truncated, info = self.env.step(played)
        if terminated or truncated:
            self._allowed = []
        elif self._allowed:
            self._allowed = self.policy.step(self.actions[played], self._seen(observation, info))
        return observation, reward, terminated, truncated, {**info, "action": played}

    def action_masks(self) -> NDArray[np.bool_]:
        """For each action, whether it keeps the win. Once she has won or the episode has ended, all do."""
        allowed = set(self._allowed or self.actions)
        mask = [name in allowed for name in self.actions]
        if not any(mask):
            raise RefusedError(f"the shield allows only {self._allowed}, and the environment has none of them")
        return np.array(mask)

    def _given(self, observation: object, _info: dict[str, Any]) -> Seen:
        if isinstance(observation, Mapping):
            return observation
        try:
            seen: Seen = self.env.get_wrapper_attr("seen")
        except AttributeError:
            raise InvalidError("pass seen=, a function from an observation and its info to what she sees") from None
        return seen


@lru_cache(maxsize=1024)
def _array(mask: bytes) -> NDArray[np.bool_]:
    """To copy an array is quicker than to make it."""
    return np.frombuffer(mask, np.bool_)


gymnasium.register(_ID, _ENTRY_POINT)
