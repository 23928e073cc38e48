"""Finds the command, and turns every kind of failure into its exit code."""

import gc
import os
import sys
from importlib import import_module

import click

from fairseats.basics.files import is_lack_of_room
from fairseats.basics.notices import notices_to
from fairseats.cli.console import ExitCode, given_words, show_notice, warn
from fairseats.cli.streams import guard_streams, output_failure
from reference.display import printable
from reference.errors import InputError, Undecided

# Each is a module of this package with a `command` that returns its exit code.
COMMANDS = (
    "show",
    "check",
    "axioms",
    "lottery",
    "committee",
    "verify",
    "draw",
    "batch",
    "audit",
    "hunt",
    "instance",
)


class _LazyCommands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"fairseats.cli.{cmd_name}").command
        # Else the list of commands cuts each summary off at the end of its line.
        for listed in (command, *getattr(command, "commands", {}).values()):
            listed.short_help = listed.get_short_help_str(limit=200)
        return command


@click.group(cls=_LazyCommands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="fairseats")
def cli() -> None:
    """Is a committee, or a lottery over committees, fair to every group of voters?

    Start with `fairseats show FILE` and `fairseats check FILE`. Each command has its own --help.

    Exit codes: 0 stable, holds or valid, 1 blocked, fails, rejected or found, 2 bad input or an
    output that cannot be written, 3 undecided, 4 internal error.
    """


def run(arguments: list[str]) -> int:
    """Run one command. Click's own handling is bypassed: it exits 1, which means "blocked"."""
    try:
        code = _invoke(arguments)
        failure = output_failure()
    except click.ClickException as error:
        if not isinstance(error, click.exceptions.NoArgsIsHelpError):
            error.message = printable(error.message)  # type: ignore[misc]  # It quotes the user.
        error.show()
        return ExitCode.BAD_INPUT
    except InputError as error:
        return _fail(f"error: {error}", ExitCode.BAD_INPUT)
    except Undecided as error:
        return _fail(f"undecided: {error}", ExitCode.UNDECIDED)
    except (KeyboardInterrupt, click.Abort):
        return _fail("interrupted: nothing more was decided", ExitCode.INTERRUPTED)
    except BrokenPipeError:
        return ExitCode.BROKEN_PIPE
    except Exception as error:
        if isinstance(error, OSError) and is_lack_of_room(error):
            return _cannot_write(error.filename or "a temporary file", error)
        if os.environ.get("FAIRSEATS_DEBUG"):
            import traceback

            traceback.print_exc()
        cause = f"{type(error).__name__}: {error} (FAIRSEATS_DEBUG=1 shows where)"
        return _fail(f"internal error: {cause}", ExitCode.INTERNAL_ERROR)
    if isinstance(failure, BrokenPipeError):
        return ExitCode.BROKEN_PIPE
    return code if failure is None else _cannot_write("standard output", failure)


def _invoke(arguments: list[str]) -> int:
    try:
        words = given_words(arguments, cli)
        with notices_to(show_notice), cli.make_context("fairseats", words) as context:
            return int(cli.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code


def _cannot_write(name: str, error: OSError) -> int:
    return _fail(f"error: {name}: cannot write: {error.strerror}", ExitCode.BAD_INPUT)


def _fail(message: str, code: ExitCode) -> int:
    warn(message)
    return code


def main() -> None:
    # The matrices are small, and starting a pool of BLAS threads costs more than it saves.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A large election is millions of objects with no cycles among them.
    gc.set_threshold(100_000)
    guard_streams()
    code = run(sys.argv[1:])
    gc.freeze()  # Else Python walks through all that it has loaded once more, only to exit.
    sys.exit(code)
