"""Formats 1 and 2: a problem as a JSON or TOML document."""

import importlib
import itertools
import json
import math
import re
from collections import Counter
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import attrs

from fuzzytp.core.problem import Problem
from fuzzytp.errors import InputError, did_you_mean, unknown
from fuzzytp.files import limits
from fuzzytp.files.documents import layout, order

FORMATS = (1, 2)
KINDS = ("transport", "routing")

_LATER_SHAPES = ("generalized", "intuitionistic")
_TOO_DEEP = f"values are nested more than {limits.NESTING} deep, which is the limit"
# The TOML parser takes quadratic time over the parts of a dotted key.
_KEY_PART = r"""(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+"""
_DEEP_KEY = rf"(?m)(?:^|[{{,])[ \t\[]*+(?:{_KEY_PART}){{{limits.NESTING}}}"


def parse_json(text: str) -> Any:
    try:
        document = json.loads(
            text, object_pairs_hook=_object, parse_float=_finite, parse_constant=_finite
        )
    except json.JSONDecodeError as error:
        raise InputError(_json_fault(error)) from None
    except InputError:
        raise
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError:
        raise InputError("a whole number has thousands of digits") from None
    _require_shallow(document)
    if re.search(r"\\u[dD][89a-fA-F]", text):
        _require_whole_characters(document)
    return document


def parse_toml(text: str) -> Any:
    import tomllib

    if re.search(_DEEP_KEY, text):
        raise InputError(_TOO_DEEP)
    try:
        document = tomllib.loads(re.sub(r"\r+\n?", "\n", text), parse_float=_finite)
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except ValueError as error:
        raise InputError(f"this is not valid TOML: {error}") from None
    _require_shallow(document)
    return document


def problem_from(document: Any) -> Any:
    """The problem in a whole document, once its format and kind are checked."""
    if not isinstance(document, dict):
        raise InputError('expected an object that begins {"format": 1, "kind": "transport", ...')
    keys = dict(document)
    version = _take(keys, "format", "1 or 2")
    if type(version) in (int, float) and version > FORMATS[-1]:
        raise InputError(
            f"format {version} is newer than this release, which reads formats 1 and 2; "
            "upgrade fuzzynum"
        )
    if type(version) not in (int, float) or version not in FORMATS:
        raise InputError(f"format must be the number 1 or 2, not {version!r}")
    kind = _take(keys, "kind", '"transport" or "routing"')
    if kind not in KINDS:
        raise unknown("kind", kind, KINDS)
    return _documents_of(kind).from_document(order.restored(keys))


def document_of(problem: Problem[Any]) -> dict[str, Any]:
    """The whole document, in the earliest format that holds the problem."""
    documents = _documents_of(problem.kind)
    keys = documents.to_document(problem)
    curved = any(isinstance(goal, dict) for goal in keys.get("goals", {}).values())
    later = curved or documents.needs_format_2(keys) or _has_later_shape(keys)
    return {"format": 2 if later else 1, "kind": problem.kind, **keys}


def as_text(document: dict[str, Any], suffix: str) -> str:
    """JSON or TOML that means the same after a tool has sorted its keys."""
    lasting = order.recorded(_documents_of(document["kind"]).sort_proof(document))
    return layout.as_json(lasting) if suffix == ".json" else layout.as_toml(lasting)


def _has_later_shape(document: dict[str, Any]) -> bool:
    level = [document]
    while level := [value for value in _children(level) if type(value) in (list, dict)]:
        if any(type(each) is dict and each.get("shape") in _LATER_SHAPES for each in level):
            return True
    return False


def _documents_of(kind: str) -> ModuleType:
    return importlib.import_module(f"fuzzytp.files.documents.{kind}")


def _take(keys: dict[str, Any], key: str, values: str) -> Any:
    if key not in keys:
        for other in keys:
            if did_you_mean(other, [key]):
                raise unknown("key", other, [key])
        raise InputError(f"the key {key!r} must be given, as {values}")
    return keys.pop(key)


@attrs.frozen(repr=False)
class _NotFinite:
    """Stands where NaN, Infinity or 1e999 stood, so that the problem refuses it by its place.

    As a float, an infinity would forbid a route without a word.
    """

    literal: str

    def __repr__(self) -> str:
        return self.literal


def _finite(literal: str) -> Any:
    value = float(literal)
    return value if math.isfinite(value) else _NotFinite(literal)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {repeated!r} is repeated")
    return entries


def _json_fault(error: json.JSONDecodeError) -> str:
    if "trailing comma" in error.msg:  # Python 3.13 points at the comma, and not past it
        error = json.JSONDecodeError(error.msg, error.doc, error.pos + 1)
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not rest:
        cause = "the file ends too soon"
    elif rest.startswith(("//", "/*", "#")):
        cause = "JSON has no comments, though TOML does"
    elif before.endswith(",") and rest.startswith(("]", "}")):
        cause = "remove the comma before the closing bracket"
    elif rest.startswith(("'", "“", "”", "‘")):
        cause = 'text goes in straight double quotes (")'
    else:
        cause = f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} at {rest[:20]!r}"
    return f"line {error.lineno}, column {error.colno}: this is not valid JSON: {cause}"


def _require_shallow(document: Any) -> None:
    level = [document] if isinstance(document, list | dict) else []
    for _ in range(limits.NESTING):
        level = [value for value in _children(level) if type(value) in (list, dict)]
    if level:
        raise InputError(_TOO_DEEP)


def _children(parents: list[Any]) -> Iterator[Any]:
    return itertools.chain.from_iterable(
        parent.values() if type(parent) is dict else parent for parent in parents
    )


def _require_whole_characters(document: Any) -> None:
    try:
        json.dumps(document, ensure_ascii=False, default=repr).encode()
    except UnicodeEncodeError as error:
        escape = ascii(error.object[error.start])
        raise InputError(f"the escape {escape} is half of a character") from None
