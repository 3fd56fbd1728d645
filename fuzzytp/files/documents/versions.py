"""Format 1: a problem as a JSON or TOML document."""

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

FORMAT = 1
KINDS = ("transport", "routing")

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
    version = _take(keys, "format", "1")
    if type(version) not in (int, float) or version < FORMAT:
        raise InputError(f"format must be the number {FORMAT}, not {version!r}")
    if version > FORMAT:
        raise InputError(
            f"format {version} is newer than this release, which reads format {FORMAT}; "
            "upgrade fuzzynum"
        )
    kind = _take(keys, "kind", '"transport" or "routing"')
    if kind not in KINDS:
        raise unknown("kind", kind, KINDS)
    return _documents_of(kind).from_document(keys)


def document_of(problem: Problem[Any]) -> dict[str, Any]:
    keys = _documents_of(problem.kind).to_document(problem)
    return {"format": FORMAT, "kind": problem.kind, **keys}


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
