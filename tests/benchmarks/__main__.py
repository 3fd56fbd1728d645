"""Runs the benchmarks and prints Markdown tables: ``python -m tests.benchmarks [TOPIC...]``."""

import importlib
import sys
from pathlib import Path

TOPICS = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)


def main(topics):
    if strangers := set(topics) - set(TOPICS):
        sys.exit(f"unknown topic {min(strangers)!r}; choose from {', '.join(TOPICS)}")
    missed = False
    for topic in topics or TOPICS:
        print(f"\n## {topic}\n\n| Work | Ours | Peer | Result | Target |\n|---|---|---|---|---|")
        for row in importlib.import_module(f"tests.benchmarks.bench_{topic}").run():
            target = row.target if row.met else f"**missed**: {row.target}"
            print(f"| {row.work} | {row.ours} | {row.peer} | {row.figure} | {target} |", flush=True)
            missed |= not row.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
