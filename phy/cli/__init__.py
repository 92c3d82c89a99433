"""The `phy` command."""

import sys
from concurrent.futures import BrokenExecutor

import typer

from phy.cli.digitized import digitized
from phy.cli.reproduce import reproduce
from phy.cli.simulate import simulate
from phy.errors import InputError

app = typer.Typer(
    help="Simulate frequency-domain turbo equalizers, and audit four papers on them.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(simulate)
app.command(context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(reproduce)
app.command()(digitized)


def main() -> None:
    try:
        app()
    except InputError as error:
        _fail(str(error), 2)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error), 2)
    except ImportError as error:  # stale kernels, or a build that this CPU does not run
        _fail(str(error), 1)
    except BrokenExecutor:
        _fail("a worker was killed, perhaps for lack of memory; run the command again to continue", 1)


def _fail(message: str, status: int) -> None:
    print(f"phy: {message}", file=sys.stderr)
    sys.exit(status)
