"""The entries of a document as cells."""

import json
from typing import Any

from fuzzytp.support.spreadsheet_output import Cell


def cell_of(entry: Any) -> Cell:
    if isinstance(entry, list):
        return f"({', '.join(map(str, entry))})"
    cell: Cell = json.dumps(entry) if isinstance(entry, dict) else entry
    return cell
