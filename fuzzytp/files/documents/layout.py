"""JSON and TOML laid out for people: a label a line, and a table row a line."""

import json
import re
from collections.abc import Callable, Mapping
from typing import Any

from fuzzytp.errors import InputError

_NUMBERS_A_LINE = 10
_inline_json = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def as_json(document: Mapping[str, Any]) -> str:
    return _json(document, "") + "\n"


def as_toml(document: Mapping[str, Any]) -> str:
    # Every key after a section's header belongs to it, so the plain keys go first.
    sections = {key: value for key, value in document.items() if isinstance(value, Mapping)}
    plain = {key: value for key, value in document.items() if key not in sections}
    headed = (_toml_section(_toml_key(key), value) for key, value in sections.items())
    return "\n".join([_toml_entries(plain), *headed])


def _toml_section(name: str, entries: Mapping[str, Any]) -> str:
    if "." in name or not (entries and all(map(_is_table, entries.values()))):
        return f"[{name}]\n{_toml_entries(entries)}"
    return "\n".join(_toml_section(f"{name}.{_toml_key(key)}", at) for key, at in entries.items())


def _json(value: Any, margin: str) -> str:
    spread = isinstance(value, Mapping) and value and len(margin) <= (4 if _is_table(value) else 2)
    if not spread:
        return _rows(value, margin, _inline_json)
    inner = margin + "  "
    entries = (f"{inner}{_inline_json(key)}: {_json(each, inner)}" for key, each in value.items())
    return "{\n" + ",\n".join(entries) + f"\n{margin}}}"


def _is_table(value: Any) -> bool:
    """Whether it is a table keyed by label, and so a mapping of mappings."""
    rows = value.values() if isinstance(value, Mapping) else ()
    return bool(rows) and all(isinstance(row, Mapping) for row in rows)


def _rows(value: Any, margin: str, inline: Callable[[Any], str]) -> str:
    """A table with a row a line, a long list in several lines, and anything else in one."""
    if not isinstance(value, list):
        return inline(value)
    if any(isinstance(entry, list | dict) for entry in value):
        lines = list(map(inline, value))
    elif len(value) > _NUMBERS_A_LINE:
        starts = range(0, len(value), _NUMBERS_A_LINE)
        lines = [inline(value[start : start + _NUMBERS_A_LINE])[1:-1] for start in starts]
    else:
        return inline(value)
    return f"[\n{margin}  " + f",\n{margin}  ".join(lines) + f"\n{margin}]"


def _toml_entries(entries: Mapping[str, Any]) -> str:
    return "".join(
        f"{_toml_key(key)} = {_rows(value, '', _inline_toml)}\n"
        for key, value in entries.items()
        if value is not None
    )


def _toml_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _inline_toml(key)


def _inline_toml(value: Any) -> str:
    if value is None:
        raise InputError("TOML has no null; write JSON instead")
    if isinstance(value, Mapping):
        given = ((key, each) for key, each in value.items() if each is not None)
        return f"{{ {', '.join(f'{_toml_key(key)} = {_inline_toml(at)}' for key, at in given)} }}"
    if isinstance(value, list | tuple) and not set(map(type, value)) <= {int, float, str}:
        return f"[{', '.join(map(_inline_toml, value))}]"
    # TOML spells numbers, text and lists of them as JSON does, but for the character DEL.
    return _inline_json(value).replace("\x7f", "\\u007f")
