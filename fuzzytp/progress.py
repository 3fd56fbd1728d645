"""The progress bar of long solves."""

import contextlib
import sys
from collections.abc import Iterator

from fuzzytp.settings import Progress


@contextlib.contextmanager
def progress_reporter(progress: bool | Progress) -> Iterator[Progress | None]:
    """The function to report to: the caller's own, a bar if there is a terminal, or none."""
    if callable(progress):
        yield progress
    elif progress and sys.stderr.isatty():
        with _bar() as report:
            yield report
    else:
        yield None


@contextlib.contextmanager
def _bar() -> Iterator[Progress]:
    from rich import console, progress

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        line = bar.add_task("", total=None)

        def report(activity: str, share_done: float | None) -> None:
            # update() cannot take a total away again, which is what makes the bar pulse.
            bar.tasks[0].total = None if share_done is None else 1.0
            bar.update(line, description=activity, completed=min(share_done or 0.0, 0.999))

        yield report
