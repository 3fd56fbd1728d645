"""Keeps the order of labels and objectives in a document whose keys a tool may sort.

Format 2 lists it under ``order``. A reader of format 1 refuses any further key, so there the
objectives' order, which sets their priority, is the last line of the credit.
"""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from fuzzytp.errors import InputError, unknown

_ORDERED = ("supply", "demand", "conveyances", "hubs", "objectives", "customers", "vehicles")
_LINE = "Order of the objectives: "


def survives_sorting(labels: Iterable[str]) -> bool:
    """Whether they are in order by character, by letters whatever their case, and by number."""
    labels = list(labels)
    ways = (str, str.lower, _letters, lambda label: re.sub(r"\d+", _padded, label))
    return len(labels) < 2 or (
        all(map(str.isascii, labels)) and all(sorted(labels, key=way) == labels for way in ways)
    )


def recorded(document: Mapping[str, Any]) -> dict[str, Any]:
    """The document with a record of each order that sorting would change."""
    order = {
        key: list(document[key]) for key in _ORDERED if not survives_sorting(document.get(key, ()))
    }
    if document["format"] > 1:
        return {**document, "order": order} if order else dict(document)
    if "objectives" not in order:
        return dict(document)
    line = _LINE + json.dumps(order["objectives"], ensure_ascii=False)
    credit = "\n".join(filter(None, [document.get("credit"), line]))
    heading = {key: document[key] for key in ("format", "kind", "name") if key in document}
    return {**heading, "credit": credit, **document} | {"credit": credit}


def restored(document: Mapping[str, Any]) -> dict[str, Any]:
    """The document in its recorded order, without the record. Labels added since come last."""
    keys = dict(document)
    order = keys.pop("order", {})
    if not isinstance(order, dict) or not all(map(_is_labels, order.values())):
        raise InputError('order must hold lists of labels: {"objectives": ["time", "cost"]}')
    if isinstance(keys.get("credit"), str):
        credit, _, line = keys["credit"].rpartition("\n")
        if _is_labels(names := _names_in(line)):
            keys["credit"], order = credit, {"objectives": names, **order}
    for key, labels in order.items():
        if key not in _ORDERED:
            raise unknown("key in order:", key, _ORDERED)
        if isinstance(entries := keys.get(key), dict):
            keys[key] = {label: entries[label] for label in labels if label in entries} | entries
    return keys


def _names_in(line: str) -> Any:
    try:
        return json.loads(line.removeprefix(_LINE)) if line.startswith(_LINE) else None
    except (ValueError, RecursionError):
        return None


def _is_labels(labels: object) -> bool:
    return isinstance(labels, list) and all(isinstance(label, str) for label in labels)


def _letters(label: str) -> str:
    return re.sub(r"[\W_]", "", label).lower()


def _padded(digits: re.Match[str]) -> str:
    return digits[0].zfill(20)
