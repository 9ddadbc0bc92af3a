"""Solves games with imperfect information.

    answer = alpaga.solve(Path("maze.gim"), const={"N": 6})
    answer.wins, answer.value, answer.export("controller")
    policy = answer.policy()

`alpaga.gym` makes a model an environment for reinforcement learning. It needs the extra `gym`.
"""

import importlib
from importlib.metadata import version
from types import ModuleType
from typing import TYPE_CHECKING

from ._native import Answer, Policy, check, compare, exports, options, parse, solve
from ._types import Check, Diagnostic, Error, InvalidError, LimitError, ObservationError, RefusedError, Value

__version__ = version("alpaga")
__all__ = [
    "Answer",
    "Check",
    "Diagnostic",
    "Error",
    "InvalidError",
    "LimitError",
    "ObservationError",
    "Policy",
    "RefusedError",
    "Value",
    "check",
    "compare",
    "exports",
    "options",
    "parse",
    "solve",
]

if TYPE_CHECKING:
    from . import gym as gym
else:

    def __getattr__(name: str) -> ModuleType:
        # Gymnasium is optional and slow to import, so `alpaga.gym` loads when it is first used.
        if name == "gym":
            return importlib.import_module(".gym", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
