"""A shield, written by Alpaga. It needs only Python 3.9 or later.

    shield = Shield()
    allowed = shield.start(read_sensors())  # a Seen
    while allowed:
        action = random.choice(allowed)
        perform(action)
        allowed = shield.step(action, None if has_ended() else read_sensors())
"""

# @

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple


# @


class Impossible(ValueError):
    """In the model that cannot be seen now. The shield stays as it was."""


class Barred(ValueError):
    """That action was not allowed. The shield stays as it was."""


class Shield:
    """Says what she may play. Where a model's play has ended, as at its target, she sees only that: pass None."""

    def __init__(self) -> None:
        self.known = {0}  # The states that she thinks possible.
        self.allowed: list[Action] = []  # Empty once the play has ended, or there is no more to gain in it.

    def start(self, seen: Seen | None) -> list[Action]:
        """Begins a play with what she sees first, and gives the allowed actions."""
        self.known, self.allowed = {0}, []
        return self._enter(None, seen)

    def step(self, action: Action, seen: Seen | None) -> list[Action]:
        """Goes on with her action and what she sees after it, and gives the allowed actions."""
        if action not in self.allowed:
            raise Barred(f"that is not allowed now: {action!r}")
        return self._enter(action, seen)

    def _enter(self, action: Action | None, seen: Seen | None) -> list[Action]:
        step = (action, _find(seen))
        known = {move[2] for state in self.known for move in _STATES[state][1] if move[:2] == step}
        if not known:
            raise Impossible(f"that cannot be seen now: {seen!r}")
        ends = {_STATES[state][0] for state in known}
        has_ended = len(ends) == 1 and 0 not in ends
        # The rows of least rank that hold her knowledge give the allowed actions.
        rows = [] if has_ended else [(rank, own) for rank, own, states in _ROWS if known <= states]
        tied = {own for rank, own in rows if rank == rows[0][0]}
        self.known, self.allowed = known, [own for own in Action if own in tied]
        return list(self.allowed)


# @
