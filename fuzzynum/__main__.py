"""Runs the command line as ``python -m fuzzynum``."""

from fuzzynum.cli import main

if __name__ == "__main__":
    main(prog_name="fuzzynum")
