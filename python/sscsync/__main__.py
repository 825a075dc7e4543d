"""Runs the command line as `python -m sscsync`."""

from sscsync._cli import main

if __name__ == "__main__":
    main()
