"""Checking data against a pydantic model, with messages that name the file, line, key and cause."""

import re
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from phy.errors import InputError
from phy.files.messages import quoted, suggestion
from phy.files.spelling import Keys, Respelling
from phy.files.yaml_file import MAX_VALUES, Document, load_document

Model = TypeVar("Model", bound=BaseModel)

_MAX_PROBLEMS_SHOWN = 5
_MAX_ERRORS_READ = 200
_EXPECTED = {
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), "a whole number"),
    **dict.fromkeys(("float_type", "float_parsing", "complex_type"), "a number"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "true or false"),
    **dict.fromkeys(("list_type", "tuple_type"), "a list, as in [a, b]"),
    **dict.fromkeys(("dict_type", "model_type", "model_attributes_type"), "a mapping, as in {key: value}"),
    "finite_number": "a finite number",
    "string_type": "text (in quotes, if it looks like a number)",
}
_BOUNDS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}


class StrictModel(BaseModel):
    """The base of everything that is read from a file: frozen, with no unknown keys, NaN or infinity."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def load_model(model: type[Model], path: Path | str) -> Model:
    return validate_document(model, load_document(path), str(path))


def validate(model: type[Model], data: Any, source: str) -> Model:
    """Build `model` from plain data. `source` says where the data came from, and starts each message."""
    return validate_document(model, Document(data), source)


def validate_document(model: type[Model], document: Document, source: str) -> Model:
    if document.data is None:
        raise InputError(f"{source}: is empty")
    spelling = Respelling(document)
    data = spelling.respell(document.data, [model])
    problems = spelling.problems
    if not problems:
        try:
            return model.model_validate(data)
        except ValidationError as error:
            problems = _problems(error, data, spelling.known_keys)
    lines = [_message(source, document, keys, cause) for keys, cause in problems[:_MAX_PROBLEMS_SHOWN]]
    if len(problems) > len(lines):
        lines.append(f"{source}: more problems are not shown")
    raise InputError("\n".join(lines))


def _message(source: str, document: Document, keys: Keys, cause: str) -> str:
    line = document.find(keys)[0]
    place = source if line is None else f"{source}, line {line}"
    path = "".join(f"[{key}]" if isinstance(key, int) else f".{_key_name(key)}" for key in keys)
    return ": ".join(part for part in (place, path.removeprefix("."), cause) if part)


def _key_name(key: object) -> str:
    return key if isinstance(key, str) and re.fullmatch(r"[\w/ -]{1,60}", key) else quoted(key)


def _problems(error: ValidationError, data: Any, known_keys: dict[Keys, list[str]]) -> list[tuple[Keys, str]]:
    if error.error_count() > MAX_VALUES:  # Listing them would take seconds.
        return [((), f"{error.error_count()} keys are missing or wrong; is this the right kind of file?")]
    errors = error.errors(include_url=False)[:_MAX_ERRORS_READ]
    placed = [(_keys_in(data, details), details) for details in errors]
    misspelt = {keys[:-1] for keys, details in placed if details["type"] == "extra_forbidden"}
    enclosing = {keys[:length] for keys, _ in placed for length in range(len(keys))}
    problems: dict[Keys, str] = {}
    for keys, details in placed:
        # Skip echoes: the key that a misspelling leaves missing, a list that its bad item leaves short.
        if keys not in enclosing and not (details["type"] == "missing" and keys[:-1] in misspelt):
            problems.setdefault(*_explain(keys, details, known_keys))
    return list(problems.items())


def _keys_in(data: Any, details: ErrorDetails) -> Keys:
    """The error's location, less the names that pydantic gives to the members of a union."""
    location: Keys = details["loc"]
    keys = []
    for position, key in enumerate(location, start=1):
        is_last = position == len(location)
        if is_last and details["type"] == "missing":
            keys.append(key)
        elif (isinstance(data, dict) and key in data) or (isinstance(data, list) and key in range(len(data))):
            # In {profile: paths, paths: 8} the tag is also a key, but one with nothing below it.
            is_tag = not is_last and isinstance(data, dict) and key in data.values()
            if not is_tag or isinstance(data[key], dict | list):
                keys.append(key)
                data = data[key]
    return tuple(keys)


def _explain(keys: Keys, details: ErrorDetails, known_keys: dict[Keys, list[str]]) -> tuple[Keys, str]:
    kind, value, context = details["type"], details["input"], details.get("ctx", {})
    if kind in ("extra_forbidden", "invalid_key"):
        known = known_keys.get(keys[:-1])
        return keys, f"unknown key; {suggestion(keys[-1], known)}" if known else "unknown key"
    if kind == "missing":
        return keys, "is missing"
    if kind == "union_tag_not_found":
        known = known_keys.get(keys, [])
        if unknown := [key for key in value if key not in known] if known else []:
            return (*keys, unknown[0]), f"unknown key; {suggestion(unknown[0], known)}"
        return (*keys, context["discriminator"].strip("'")), "is missing"
    if kind == "union_tag_invalid":
        tag_keys = (*keys, context["discriminator"].strip("'"))
        return tag_keys, _unknown_value(context["tag"], context["expected_tags"])
    if kind in ("literal_error", "enum"):
        return keys, _unknown_value(value, context["expected"])
    return keys, _cause(details)


def _unknown_value(value: object, expected: str) -> str:
    choices = [text or number for text, number in re.findall(r"'([^']*)'|(-?\d+)", expected)]
    return f"{quoted(value)} is not known; {suggestion(value, choices)}"


def _cause(details: ErrorDetails) -> str:
    kind, value, context = details["type"], details["input"], details.get("ctx", {})
    if kind in ("value_error", "assertion_error"):
        return str(context["error"])
    if kind in _EXPECTED:
        return f"expected {_EXPECTED[kind]}, not {quoted(value)}"
    if kind == "too_short":
        return f"has {context['actual_length']} entries, but needs at least {context['min_length']}"
    if kind == "too_long":
        return f"has {len(value)} entries, more than the limit of {context['max_length']}"
    for name, words in _BOUNDS.items():
        if name in context:
            return f"must be {words} {context[name]}, not {quoted(value)}"
    return f"{details['msg'].removeprefix('Input ').removeprefix('String ')}, not {quoted(value)}"
