"""Small files for the tests of the readers."""

import warnings
from pathlib import Path

import openpyxl
import pytest

import fuzzytp as ft

SAMPLES = Path(__file__).parent / "samples"

GRID = ",North,South,Supply\nAlpha,4,6,15\nBeta,5,3,25\nDemand,18,20,\n"
PROBLEM = ft.TransportProblem(
    {"Alpha": 15, "Beta": 25}, {"North": 18, "South": 20}, {"cost": [[4, 6], [5, 3]]}
)


def saved(content, name="plan.csv"):
    path = Path(name)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def workbook(sheets, name="plan.xlsx", change=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(name)
    return Path(name)


def refusal(*paths, **options):
    with pytest.raises(ft.InputError) as caught:
        ft.read(*paths, **options)
    return str(caught.value)


def files(**texts):
    """A CSV file for each text, named after its key."""
    return [saved(text, f"{name}.csv") for name, text in texts.items()]


def noted(*paths, **options):
    """The problem, and all its warnings as one text."""
    with warnings.catch_warnings(record=True, action="always") as notes:
        return ft.read(*paths, **options), "\n".join(str(note.message) for note in notes)


def rows_of(text):
    """CSV text as a workbook would hold it."""
    lines = (line.split(",") for line in text.splitlines())
    return [[float(at) if at.isdigit() else at or None for at in line] for line in lines]


def untitled(name):
    return ft.example(name).replace(name="", credit="")
