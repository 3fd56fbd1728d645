"""The meaning of one cell, alone and in bulk."""

import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuzzytp import InputError
from fuzzytp.files.sheets.cells.notation import corners_in
from fuzzytp.files.sheets.cells.runs import Run
from fuzzytp.files.sheets.sheet import Sheet

SHEET = Sheet(Path("plan.csv"), None, [], [], ";")


def in_bulk(texts, mark):
    numbers = Run.of(SHEET, texts, "cell {}".format).read({SHEET.path: mark})
    return [numbers.entry(position) for position in range(len(texts))]


def as_entry(corners):
    if len(corners) == 3:
        corners = (corners[0], corners[1], corners[1], corners[2])
    if not corners:
        return None
    return corners[0] if corners[0] == corners[-1] else list(corners)


@pytest.mark.parametrize(
    ("text", "mark", "corners"),
    [
        ("1,234,567.5", ".", (1234567.5,)),
        ("1.234.567,5", ",", (1234567.5,)),
        ("12,34,567", ".", (1234567,)),
        ("1\u202f234,5 €", ",", (1234.5,)),
        ("CHF 1’234.50", ".", (1234.5,)),
        ("Rp 1.500,-", ",", (1500,)),
        ("Rp. 1.500", ",", (1500,)),
        ("-$4.50", ".", (-4.5,)),
        (" $-4.50 ", ".", (-4.5,)),
        ("R$ 4,5", ",", (4.5,)),
        ("−3", ".", (-3,)),
        ("１２．５", ".", (12.5,)),
        ("1,5E+03", ",", (1500,)),
        (".5", ".", (0.5,)),
        ("7%", ".", (0.07,)),
        ("(1, 2, 3)", ".", (1, 2, 3)),
        ("(1,2,3)", ",", (1, 2, 3)),
        ("[1; 2; 3; 4]", ".", (1, 2, 3, 4)),
        ("1;2;3", ".", (1, 2, 3)),
        ("[1 2 3]", ".", (1, 2, 3)),
        ("(1,5; 2; 2,5)", ",", (1.5, 2, 2.5)),
        ("(1,5, 2, 2,5)", ",", (1.5, 2, 2.5)),
        ("(900, 1,000, 1,200)", ".", (900, 1000, 1200)),
        ("(900, 1.000, 1.200)", ",", (900, 1000, 1200)),
        *((text, ".", ()) for text in ("", " ", "-", "–", "M", "m", "inf", "Inf", "∞")),
    ],
)
def test_meanings(text, mark, corners):
    assert corners_in(text, mark) == corners
    assert in_bulk([text], mark) == [as_entry(corners)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "looks like a date") for text in ("1/2/2003", "01.02.2003", "2-Jan", "Mar-50")),
        *((text, "is not a number") for text in ("nan", "-inf", "1_000", "5²", "5M", "12 kg")),
        *((text, "is not a number") for text in ("1,2,3", "1\n000", "1 2", "--5", "0x10")),
        ("0,500", "when the decimal mark is a point"),
        ("(1, 2)", "write 3 or 4 corners"),
        ("(1; 2; 3; 4; 5)", "write 3 or 4 corners"),
        ("(1; 2; 3", "write 3 or 4 corners"),
        ("(3; 2; 1)", "out of order"),
        ("(1,500)", "one number in brackets"),
        (" $-   ", "zero or a forbidden route"),
        ("#REF!", "shows the error"),
        ("####", "narrow column"),
        ("=A1+1", "is a formula"),
        ("1e999", "beyond the largest size"),
        ("9007199254740993", "more digits than a float holds"),
        ('{"shape": "lr"}', "needs the key"),
    ],
)
def test_refusals_name_the_cell_and_the_cause(text, cause):
    with pytest.raises(InputError, match=r"^cell 1: ") as caught:
        in_bulk(["1", text], ".")
    assert cause in str(caught.value)


def test_currencies_are_not_added_up():
    with pytest.raises(InputError, match=r"cell 2: the table mixes \$ and €"):
        in_bulk(["$1", "2", "3 €"], ".")


@given(
    st.lists(st.integers(-(10**12), 10**12), min_size=1, max_size=4).filter(lambda c: len(c) != 2),
    st.sampled_from([(".", ","), (",", "."), (",", " "), (".", "'"), (".", ""), (",", "")]),
    st.sampled_from(["{}", "${}", "{} €", "Rp {}"]),
    st.sampled_from([("(", ", ", ")"), ("[", "; ", "]"), ("", ";", "")]),
)
def test_any_locale_gives_the_number_back(cents, marks, money, brackets):
    values = tuple(cent / 100 for cent in sorted(cents))
    spelling = {ord("."): marks[0], ord(","): marks[1]}
    texts = [money.format(f"{value:,.2f}".translate(spelling)) for value in values]
    text = texts[0] if len(texts) == 1 else brackets[0] + brackets[1].join(texts) + brackets[2]
    assert in_bulk([text], marks[0]) == [as_entry(values)]


@pytest.mark.parametrize("mark", ".,")
def test_fuzzed_cells_are_refused_or_read_alike_alone_and_in_bulk(mark):
    rng = random.Random(8)
    pieces = [*"0123456789" * 2, *"..,,;; ()[]-+e$%M'\x01\n١", "000", ", ", "Rp", "€", "inf"]
    readable = {}
    for _ in range(6000):
        count = rng.choice([1, 1, 3, 4])
        parts = ["".join(rng.choices(pieces, k=rng.randint(1, 5 - count))) for _ in range(count)]
        text = rng.choice(["{}", "({})"]).format(rng.choice([";", ",", ", "]).join(sorted(parts)))
        try:
            (entry,) = in_bulk([text], mark)
        except InputError:
            continue
        assert entry == as_entry(corners_in(text, mark)), text
        if "€" not in text and "Rp" not in text:
            readable[text] = entry
    assert len(readable) > 300
    assert in_bulk(list(readable), mark) == list(readable.values())
