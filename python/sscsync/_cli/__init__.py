"""The `sscsync` command. Nothing outside this package imports typer or rich."""

import sys
from collections.abc import Sequence

from sscsync._cli.streams import ExitCode, explained, prepare_streams, tell


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs the command line, and exits with one of `ExitCode`."""
    prepare_streams()
    try:
        from sscsync._cli.app import app  # Here, so that an early Ctrl-C shows no traceback.

        app(args=arguments, prog_name="sscsync")
    except KeyboardInterrupt:
        sys.exit(ExitCode.INTERRUPTED)
    except Exception as error:
        tell(f"error: {explained(error)}")
        sys.exit(ExitCode.BAD_INPUT)
