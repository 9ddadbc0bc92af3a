"""The plain data and the exceptions that the native module gives."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any, Literal, NamedTuple, SupportsIndex, TypeAlias, TypedDict

Text: TypeAlias = str | bytes | PathLike[str]
"""A text itself, its bytes, or the path of its file."""

Seen: TypeAlias = Mapping[str, Any] | str | SupportsIndex | None
"""What she sees in a round, in any of the forms that `Policy` describes."""


class Diagnostic(TypedDict):
    """An error or a warning about a text. Lines and columns count from 1, and `file` is None unless a path was given."""

    file: str | None
    line: int
    column: int
    message: str
    severity: Literal["error", "warning"]


class Value(NamedTuple):
    """Two bounds on her best probability or expected reward. Both are true, and either may be infinite."""

    lower: float
    upper: float


class Check(NamedTuple):
    """What `check` has found. It is false if a play beats the strategy."""

    wins: bool | None
    """Whether the strategy wins from INIT. It is None where the property asks only for a number."""
    play: str | None
    """A play that beats it, in words."""
    value: str | None
    """What a controller achieves of the number that is asked for, in words."""

    def __bool__(self) -> bool:
        return self.wins is not False


class Error(Exception):
    """The base of Alpaga's exceptions. `diagnostics` has the text's errors, and then its warnings."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)


class InvalidError(Error, ValueError):
    """A text, an option or an action is wrong."""


class LimitError(Error):
    """The time limit, the memory budget or a limit on size was reached."""


class RefusedError(Error):
    """What was asked cannot be had of this game, as a policy cannot if she loses."""


class ObservationError(InvalidError):
    """A policy cannot follow what it was told. It stays as it was."""
