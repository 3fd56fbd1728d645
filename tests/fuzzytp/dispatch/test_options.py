"""Solver classes written in the ordinary ways, with annotations postponed."""

from __future__ import annotations

import dataclasses
import enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import attrs
import pytest

import fuzzytp as ft
from fuzzytp.dispatch.options import configure, options_of
from fuzzytp.plugin import Feature, Outcome, Solver

if TYPE_CHECKING:
    from collections.abc import Callable

SUNRAY = ft.example("sunray")


class Base(Solver):
    name = "mine"
    features = frozenset({Feature.TRANSPORT})

    def solve(self, task):
        return Outcome("stopped")


class Plain(Base):
    def __init__(self, rounds=3, loud=True, sizes=(1, 2), cap: int = 0, log: Callable = print):
        self.rounds, self.loud, self.sizes, self.cap, self.log = rounds, loud, sizes, cap, log


class Side(enum.Enum):
    ROWS = "rows"
    COLUMNS = "columns"


@dataclasses.dataclass
class Data(Base):
    name: str = "data"
    side: Side = Side.ROWS
    folder: Path | None = None
    pair: tuple[int, str] = (1, "a")
    words: list = dataclasses.field(default_factory=list)
    order: tuple[Literal["cost", "time"], ...] = ()
    depth: Annotated[int, "How deep."] | None = None
    start: Base | None = None


@attrs.define
class Slotted(Base):
    sizes: list[int | float] = attrs.Factory(list)


@pytest.mark.parametrize(
    ("solver", "name", "given", "expected"),
    [
        (Plain, "rounds", "4", 4),
        (Plain, "rounds", "0.5", 0.5),
        (Plain, "loud", "false", False),
        (Plain, "sizes", "3,4", (3, 4)),
        (Plain, "cap", "7", 7),
        (Plain, "log", len, len),
        (Data, "side", "columns", Side.COLUMNS),
        (Data, "side", Side.COLUMNS, Side.COLUMNS),
        (Data, "folder", "here", Path("here")),
        (Data, "pair", "2,b", (2, "b")),
        (Data, "words", "a,b", ["a", "b"]),
        (Data, "words", "", []),
        (Data, "depth", "3", 3),
        (Slotted, "sizes", "1,2.5", [1, 2.5]),
    ],
)
def test_values_arrive_in_the_type_that_the_class_implies(solver, name, given, expected):
    assert getattr(configure(solver, {name: given}), name) == expected


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"order": ["cots"]}, "Did you mean 'cost'"),
        ({"pair": "1"}, "a list of a whole number and text"),
        ({"start": "vogel"}, "of type Base"),
        ({"name": "other"}, "no option 'name'"),
    ],
)
def test_values_that_do_not_fit_are_refused(option, message):
    with pytest.raises(ft.InputError, match=message):
        ft.solve(SUNRAY, Data, **option)


def test_a_factory_gives_the_default():
    assert options_of(Data)["words"].default == options_of(Slotted)["sizes"].default == []


def test_a_wrong_value_under_auto_is_said_once():
    with pytest.raises(ft.InputError, match=r"^unknown value for improve: 'mody'.*'modi'\?$"):
        ft.solve(SUNRAY, improve="mody")


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"name": None}, "name must be"),
        ({"features": None}, "features must be"),
        ({"__init__": lambda self, time_limit=1: None}, "can never be set"),
    ],
)
def test_a_faulty_class_is_told_what_it_lacks(members, message):
    with pytest.raises(TypeError, match=message):
        ft.solve(SUNRAY, type("Faulty", (Base,), members))
