"""Blocks as a LaTeX document whose tables can be lifted into a thesis."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

from fuzzytp.reports.blocks import Block, Cell, Heading, Items, Paragraph, Table, TableauCell
from fuzzytp.reports.formats.layout import DRAWN_KEY, LOOP_SIGNS, Grid, with_tableau_key
from fuzzytp.support.wording import visible

_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[a4paper,margin=25mm]{geometry}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
  \newcommand{\glyph}[2]{[U+#1]}
\else
  \usepackage{fontspec}
  \newcommand{\glyph}[2]{\iffontchar\font"#1 #2\else[U+#1]\fi}
\fi
\usepackage{array,booktabs,graphicx,longtable}
\usepackage[table]{xcolor}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\emergencystretch}{3em}
\setlength{\extrarowheight}{1.5pt}
\setlength{\arrayrulewidth}{0.6pt}
% A paragraph stays in one piece, and with the table that follows it.
\interlinepenalty=10000
\raggedbottom
% Centres a table, and shrinks it if it is wider than the text.
\newcommand{\fitted}[1]{\par\nopagebreak\smallskip{\centering\sbox0{#1}%
  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi\par}\medskip}
% A tableau's cell: loop sign, value, and a shipment or a note.
\newcommand{\cell}[3]{\begin{tabular}{@{}c@{}}%
  \footnotesize\makebox[0.8em][l]{#1}\hspace{0.6em}\hfill#2\\#3\strut\end{tabular}}
\newcommand{\chosen}{\cellcolor{black!25}}
\newcommand{\closed}{\cellcolor{black!6}}
\newcommand{\struck}[1]{{\color{black!55}\sbox0{#1}\rlap{\rule[0.5ex]{\wd0}{0.4pt}}\usebox0}}
\newcommand{\warning}[1]{\par\fbox{\parbox{\dimexpr\linewidth-2\fboxsep-2\fboxrule}{%
  \textbf{Warning.} #1}}\par}
\begin{document}"""

_GREEK = {"α": "alpha", "β": "beta", "θ": "theta", "λ": "lambda", "μ": "mu", "Δ": "Delta"}
_COMMANDS = {
    **{char: f"\\{char}" for char in "#$%&_{}"},
    # Braces keep these from being read as part of a line break, or of a ligature.
    **{char: f"{{{char}}}" for char in "[]*"},
    **{letter: f"$\\{name}$" for letter, name in _GREEK.items()},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "→": r"$\rightarrow$",
    "−": "$-$",
    "⊕": r"$\oplus$",
    "⊖": r"$\ominus$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "∞": r"$\infty$",
}
# What pdfLaTeX sets by itself: Western and Central European letters, and common punctuation.
_NATIVE = re.compile("(?![ĦħĸĿŀŉŦŧſ])[ -\u017f–—‘’“”…€]")
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_MINUS = re.compile(r"(?<![^\s(])-(?=\d|M\b)|(?<=M )-(?= \d)")
_SECTIONS = {2: "section", 3: "subsection"}
# A longer table breaks across pages, and so cannot be shrunk to fit.
_MOST_LINES_ON_A_PAGE = 36
_MOST_LETTERS_IN_A_CELL = 45


def render(blocks: Iterable[Block]) -> str:
    parts = [_PREAMBLE]
    under_heading = True
    for block in with_tableau_key(blocks, DRAWN_KEY):
        # A page then ends at a heading, unless what stands under one is longer than a page.
        if isinstance(block, Heading) and not under_heading:
            parts.append(r"\filbreak")
        parts.append(_block(block))
        under_heading = isinstance(block, Heading)
    return "\n\n".join([*filter(None, parts), "\\end{document}\n"])


def _block(block: Block) -> str:
    match block:
        case Heading(text, 1):
            return rf"{{\raggedright\Large\bfseries {_escape(text)}\par}}\medskip"
        case Heading(text, level):
            return rf"\{_SECTIONS.get(level, 'subsubsection')}*{{{_escape(text)}}}"
        case Paragraph(text, tone):
            forms = {
                "lead": r"\textbf{%s}",
                "warning": r"\warning{%s}",
                "aside": r"{\small %s\par}",
            }
            return forms.get(tone, "%s") % _escape(text)
        case Items(texts) if texts:
            items = (rf"\item {_escape(text)}" for text in texts)
            return "\n".join(
                [r"\begin{itemize}\setlength{\itemsep}{0pt}", *items, r"\end{itemize}"]
            )
        case Table():
            return _table(block)
    return ""


def _table(table: Table) -> str:
    grid = Grid.of(table, _escape, _tableau_cell)
    header, rows = _row(grid.header), [_row(row) for row in grid.rows]
    if grid.tableau:
        columns = "|l|" + "c|" * (len(grid.header) - 1)
        head, body = [r"\hline", rf"{header} \hline"], [rf"{row} \hline" for row in rows]
    else:
        columns = "".join(_column(table, grid, at) for at in range(len(grid.header)))
        if table.totalled:
            rows.insert(-1, r"\midrule")
        head, body = [r"\toprule", header, r"\midrule"], [*rows, r"\bottomrule"]
    if sum(map(_height, table.rows)) > _MOST_LINES_ON_A_PAGE:
        lines = [rf"{{\small\begin{{longtable}}{{{columns}}}", *head, r"\endhead", *body]
        return "\n".join([*lines, r"\end{longtable}}"])
    return "\n".join([rf"\fitted{{\begin{{tabular}}{{{columns}}}", *head, *body, r"\end{tabular}}"])


def _height(row: Sequence[Cell]) -> int:
    wrapped = (1 + len(cell) // _MOST_LETTERS_IN_A_CELL for cell in row if isinstance(cell, str))
    return 2 if any(isinstance(cell, TableauCell) for cell in row) else max(wrapped, default=1)


def _column(table: Table, grid: Grid, at: int) -> str:
    if grid.flush_right[at]:
        return "r"
    wordy = any(len(str(row[at])) > _MOST_LETTERS_IN_A_CELL for row in table.rows)
    return r">{\raggedright\arraybackslash}p{0.4\linewidth}" if wordy else "l"


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _tableau_cell(cell: TableauCell) -> str:
    value = rf"\struck{{{_escape(cell.value)}}}" if cell.struck else _escape(cell.value)
    sign = _escape(LOOP_SIGNS[cell.sign])
    shade = r"\chosen" if cell.chosen else r"\closed" * cell.struck
    shipment = cell.shipment and rf"\textbf{{{_escape(cell.shipment)}}}"
    note = cell.note and rf"\textit{{\footnotesize {_escape(cell.note)}}}"
    return rf"{shade}\cell{{{sign}}}{{{value}}}{{{shipment or note}}}"


def _escape(text: str) -> str:
    composed = _MINUS.sub("−", unicodedata.normalize("NFC", visible(text)))
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, composed)))


def _character(char: str) -> str:
    if char in _COMMANDS:
        return _COMMANDS[char]
    return char if _NATIVE.match(char) else rf"\glyph{{{ord(char):04X}}}{{{char}}}"
