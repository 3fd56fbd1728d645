"""Solutions to report on, and readers that give a file's text back."""

import functools
from html.parser import HTMLParser

import numpy as np

import fuzzytp as ft

AWKWARD = [
    "<script>alert(1)</script>",
    "=SUM(A1)",
    "[red]",
    "50%_$",
    "$x^2$ & {y} #1",
    "_a|b*c*\\",
    "+1",
    "Zürich 水",
]
ESCAPING = "\x1b[2Jwiped\x07"


@functools.cache
def solved(example, method="auto", **arguments):
    return ft.solve(ft.example(example), method, **arguments)


def labelled(labels, name=""):
    """A short problem with fuzzy costs and a goal, whose every label comes from these."""
    size = len(labels)
    costs = (1 + np.abs(np.subtract.outer(range(size), range(size))))[..., None] + np.arange(3)
    return ft.TransportProblem(
        dict.fromkeys(labels, 5),
        dict.fromkeys(labels, 6),
        {labels[0]: costs},
        goals={labels[0]: (0, 1000)},
        name=name,
        credit=name,
    )


@functools.cache
def large():
    """150 places, each served by its own source; the last ships the most."""
    amounts = np.arange(1, 151)
    return ft.solve(ft.TransportProblem(amounts, amounts, {"cost": 2 - np.eye(150)}))


def impossible():
    return ft.TransportProblem({"Well": 5}, {"Near": 2, "Far": 3}, {"cost": [[1, None]]})


class Page(HTMLParser):
    """The elements of some HTML, with their attributes and the text directly inside them."""

    def __init__(self, markup):
        super().__init__()
        self.elements = []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.elements.append([tag, dict(attributes), ""])

    def handle_data(self, data):
        if self.elements:
            self.elements[-1][2] += data

    def texts(self, *tags):
        return [text.strip() for tag, _, text in self.elements if tag in tags]

    def attributes(self, tag):
        return [attributes for name, attributes, _ in self.elements if name == tag]


def written(solution, folder, suffix):
    path = folder / f"report{suffix}"
    solution.write(path)
    return path


def page_of(solution, folder):
    return Page(written(solution, folder, ".html").read_text(encoding="utf-8"))


def prose(solution):
    """What ``print`` shows, on one line."""
    return " ".join(str(solution).split())
