

def _flat(values: Iterable[object]) -> Iterable[object]:
    for value in values:
        if isinstance(value, Iterable) and not isinstance(value, str):
            yield from _flat(value)
        else:
            yield value


def _find(seen: Seen | None) -> int:
    """The number of an observation, or one that no move has."""
    return _THE_END if seen is None else _OBSERVATIONS.get(tuple(_flat(seen)), -1)
