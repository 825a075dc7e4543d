"""The `sscsync` command. Nothing outside this package imports typer or rich."""

import sys
from collections.abc import Sequence

from sscsync._cli.streams import ExitCode, prepare_streams, tell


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


def explained(error: Exception) -> str:
    """What went wrong, in one line."""
    from sscsync._errors import InputError

    if isinstance(error, InputError | ImportError | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory. Plan fewer jobs at a time."
    return f"unexpected {type(error).__name__}: {error}"
