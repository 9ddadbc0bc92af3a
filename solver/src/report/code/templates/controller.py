"""A controller, written by Alpaga. It needs only Python 3.9 or later.

    controller = Controller()
    action = controller.start(read_sensors())  # a Seen
    while action is not None:
        perform(action)
        action = controller.step(None if has_ended() else read_sensors())
"""

# @

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple


# @


class Impossible(ValueError):
    """In the model that cannot be seen now. The controller stays as it was."""


class Controller:
    """Says what to play. Where a model's play has ended, as at its target, she sees only that: pass None."""

    def __init__(self) -> None:
        self.state = 0

    @property
    def action(self) -> Action | None:
        """What to play now. It is None once the play has ended, or there is no more to gain in it."""
        return _STATES[self.state][0]

    def start(self, seen: Seen | None) -> Action | None:
        """Begins a play with what she sees first, and gives her action."""
        self.state = 0
        return self.step(seen)

    def step(self, seen: Seen | None) -> Action | None:
        """Goes on with what she sees after her action, and gives the next one."""
        if self.state != 0 and self.action is None:
            return None
        state = _STATES[self.state][1].get(_find(seen))
        if state is None:
            raise Impossible(f"that cannot be seen now: {seen!r}")
        self.state = state
        return self.action


# @
