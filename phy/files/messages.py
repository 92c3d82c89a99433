"""Pieces of error messages."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import TypeVar

from phy.errors import InputError

Item = TypeVar("Item")

_MAX_QUOTED = 60


def quoted(value: object) -> str:
    """A user's value, short enough for a message and with its control characters escaped."""
    if isinstance(value, dict):
        return "a mapping"
    if isinstance(value, list | tuple):
        return "a list"
    if value is None:
        return "an empty value"
    if isinstance(value, bool):
        return str(value).lower()
    text = repr(value)
    return text if len(text) <= _MAX_QUOTED else text[:_MAX_QUOTED] + "..."


def suggestion(word: object, choices: Iterable[object]) -> str:
    """The choice nearest to `word`, if one is near, and then all the choices."""
    names = {str(choice).casefold(): str(choice) for choice in choices}
    nearest = get_close_matches(str(word)[:_MAX_QUOTED].casefold(), names, n=1)
    listing = ", ".join(names.values())
    return f"did you mean {names[nearest[0]]!r}? Choices: {listing}" if nearest else f"choices: {listing}"


def choose(name: str, choices: Mapping[str, Item], missing: str) -> Item:
    """The choice called `name`, in any letter case. `missing` starts the message if there is none."""
    matches = [name] if name in choices else [key for key in choices if key.casefold() == name.casefold()]
    if len(matches) != 1:
        raise InputError(f"{missing} {quoted(name)}; {suggestion(name, choices)}")
    return choices[matches[0]]
