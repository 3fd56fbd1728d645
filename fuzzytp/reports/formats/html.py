"""Blocks as HTML that needs no script and no other file."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from fuzzytp.reports.blocks import (
    Block,
    Drawing,
    Figure,
    Heading,
    Items,
    Paragraph,
    Table,
    TableauCell,
)
from fuzzytp.reports.formats.layout import DRAWN_KEY, LOOP_SIGNS, Grid, with_tableau_key
from fuzzytp.support.wording import escape

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
</head>
<body class="fuzzytp-page">
<main>
{content}
</main>
</body>
</html>
"""


def page(blocks: Sequence[Block]) -> str:
    titles = (block.text for block in blocks if isinstance(block, Heading))
    return _PAGE.format(title=escape(next(titles, "Report")), content=fragment(blocks))


def fragment(blocks: Iterable[Block]) -> str:
    """One element whose styles reach nothing outside it, as a notebook needs."""
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    # The last two classes keep a notebook from reading a pair of dollar signs as mathematics.
    opening = '<div class="fuzzytp tex2jax_ignore mathjax_ignore">'
    return "\n".join(
        [
            opening,
            f"<style>\n{style}</style>",
            *map(_block, with_tableau_key(blocks, DRAWN_KEY)),
            "</div>",
        ]
    )


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"<h{level}>{escape(text)}</h{level}>"
        case Paragraph(text, "warning"):
            return f'<p class="warning" role="alert"><strong>Warning</strong> {escape(text)}</p>'
        case Paragraph(text, tone):
            return f'<p class="{tone}">{escape(text)}</p>'
        case Items(texts):
            return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in texts)}</ul>"
        case Table():
            return _table(block)
        case Figure(solution, kind, objective, front):
            from fuzzytp.reports.plots import picture_of

            return _block(Drawing(picture_of(solution, kind, objective, front)))
        case Drawing(picture):
            from fuzzytp.reports.pictures.svg import as_svg

            caption = f"<figcaption>{escape(picture.caption)}</figcaption>"
            return f'<figure><div class="wide">{as_svg(picture)}</div>{caption}</figure>'


def _table(table: Table) -> str:
    grid = Grid.of(table, escape, _tableau_cell)
    classes = [' class="figure"' if right else "" for right in grid.flush_right]

    def row(cells: Sequence[str], tag: str = "td") -> str:
        pairs = zip(cells, classes, strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{cell}</{tag}>' for cell, kind in pairs)}</tr>"

    kind = "tableau" if grid.tableau else "totalled" if table.totalled else "plain"
    return "\n".join(
        [
            f'<div class="wide"><table class="{kind}">',
            f"<thead>{row(grid.header, 'th')}</thead><tbody>",
            *map(row, grid.rows),
            "</tbody></table></div>",
        ]
    )


def _tableau_cell(cell: TableauCell) -> str:
    """As textbooks set it: the value in the corner, the sign opposite, the shipment below."""
    kind = "cell" + " chosen" * cell.chosen + " struck" * cell.struck
    sign = LOOP_SIGNS[cell.sign]
    below = f"<b>{escape(cell.shipment)}</b>" if cell.shipment else f"<em>{escape(cell.note)}</em>"
    return f'<div class="{kind}"><i>{sign}</i> <span>{escape(cell.value)}</span> {below}</div>'
