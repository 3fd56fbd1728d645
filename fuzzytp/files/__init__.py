"""Reading and writing problem files."""

import importlib
import json
from os import PathLike
from pathlib import Path
from typing import Any


def read(path: str | PathLike[str]) -> Any:
    """Read a problem file."""
    document = json.loads(Path(path).read_text(encoding="utf-8"))
    del document["format"]
    return importlib.import_module(f"fuzzytp.{document.pop('kind')}.document").from_document(
        document
    )
