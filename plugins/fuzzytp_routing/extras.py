"""Whether an optional library can be used, found out without loading it."""

import importlib.metadata
import importlib.util
import re


def why_unusable(extra: str, library: str, series: tuple[int, int], *, later: bool) -> str | None:
    """A refusal that names the remedy. ``later`` accepts newer series than the one given."""
    module = library.lower().replace("-", "")
    if importlib.util.find_spec(module) is None:
        return (
            f"it needs the {extra!r} extra: run pip install '.[{extra}]' in a clone of fuzzynum, "
            f"or pip install {module}"
        )
    try:
        installed = importlib.metadata.version(module)
    except importlib.metadata.PackageNotFoundError:
        installed = "an unknown version"
    version = tuple(map(int, re.findall("[0-9]+", installed)[:2]))
    if version == series or (later and version > series):
        return None
    wanted = ".".join(map(str, series))
    needs, pin = (f"{wanted} or later", f">={wanted}") if later else (wanted, f"=={wanted}.*")
    return f"it needs {library} {needs}, and {installed} is installed: pip install '{module}{pin}'"
