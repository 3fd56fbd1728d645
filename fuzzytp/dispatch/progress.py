"""The progress bar of long solves."""

import contextlib
import sys
import threading
import time
from collections.abc import Iterator

from fuzzytp.core.settings import Progress
from fuzzytp.support.wording import visible

# A quick solve shows nothing, and so never waits for the drawing library to load.
_SECONDS_BEFORE_SHOWING = 0.3
_SECONDS_PER_FRAME = 0.1


@contextlib.contextmanager
def progress_reporter(
    progress: bool | Progress, activity: str = "Preparing the problem"
) -> Iterator[Progress | None]:
    """The function to report to: the caller's own, a bar if there is a terminal, or none."""
    if callable(progress):
        yield progress
    elif progress and sys.stderr is not None and sys.stderr.isatty():
        bar = _Bar(activity)
        bar.start()
        try:
            yield bar.report
        finally:
            bar.finished.set()
            bar.join()
    else:
        yield None


class _Bar(threading.Thread):
    """Draws the latest report on standard error until it is finished, then wipes it."""

    def __init__(self, activity: str) -> None:
        super().__init__(daemon=True)
        self.finished = threading.Event()
        self._began = time.monotonic()
        self._latest: tuple[str, float | None] = (activity, None)

    def report(self, activity: str, share_done: float | None) -> None:
        self._latest = (activity, share_done)

    def run(self) -> None:
        if self.finished.wait(_SECONDS_BEFORE_SHOWING):
            return
        from rich import console, progress

        class Console(console.Console):
            def show_cursor(self, show: bool = True) -> bool:
                # Ctrl-C may end the process with no chance to bring a hidden cursor back.
                return False

        with progress.Progress(
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(),
            progress.TextColumn("{task.fields[seconds]:.0f} s"),
            console=Console(stderr=True, emoji=False),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as bar:
            line = bar.add_task(visible(self._latest[0]), total=None, seconds=0)
            while not self.finished.is_set():
                activity, share_done = self._latest
                # update() cannot take a total away again, which is what makes the bar pulse.
                bar.tasks[0].total = None if share_done is None else 1.0
                bar.update(
                    line,
                    description=visible(activity),
                    completed=min(share_done or 0.0, 0.999),
                    seconds=time.monotonic() - self._began,
                    refresh=True,
                )
                self.finished.wait(_SECONDS_PER_FRAME)
