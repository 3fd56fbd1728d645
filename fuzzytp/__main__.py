"""Runs the command line as ``python -m fuzzytp``."""

from fuzzytp.cli import main

if __name__ == "__main__":
    main(prog_name="fuzzytp")
