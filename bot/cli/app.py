"""The command line: the options that every command takes, and how answers and failures are printed."""

import inspect
import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, NoReturn

from typer import Context, Exit, Option

from bot.cli import demo, serving, upkeep
from bot.cli.terminal import TerminalCall, show
from bot.commands import calc_books, files
from bot.commands.call import Command
from bot.commands.catalogue import command_line
from bot.errors import Refused, SettingsError, refused_if_unusable

_ROWS_AT_ONCE = 1000
_FAILED = 1
_WRONG_CALL = 2


def _common_options(
    *,
    as_json: Annotated[bool, Option("--json", help="Answer in JSON, for scripts.")] = False,
    config: Annotated[
        Path | None, Option(envvar="OSTBOT_CONFIG", metavar="FILE", help="Default: ostbot.toml, if there.")
    ] = None,
    now: Annotated[
        str | None, Option(metavar="TIME", help="Rehearse at this time: 2027-03-18T09:00.")
    ] = None,
    dry_run: Annotated[
        bool,
        Option("--dry-run", envvar="OSTBOT_DRY_RUN", help="Work on a database apart, and send nothing."),
    ] = False,
) -> None:
    """Only the signature is used."""


def _run(command: Command, arguments: dict[str, Any], _context: Context) -> None:
    as_json = arguments.pop("as_json")
    call = TerminalCall(
        arguments.pop("config"), sys.stderr if as_json else sys.stdout, dry_run=arguments.pop("dry_run")
    )
    try:
        try:
            call.rehearse_at(arguments.pop("now"))
            answer = command(call, **arguments)
            _write(answer.files)
        except Refused as refused:
            _refuse(refused.reason, call.texts.refusal(refused), as_json)
        if as_json:
            _print_json(answer.data)
        else:
            show(answer.text(call.texts))
    except SettingsError as fault:
        _refuse("wrong-setting", str(fault), as_json)
    except Exception as fault:
        # Named, not imported: a command that needs no database must not load its library.
        if type(fault).__name__ != "OperationalError":
            raise
        _refuse(
            "database-failed",
            f"The database failed; what was in hand is undone, and can be tried again: {fault.args[0]}",
            as_json,
            _FAILED,
        )
    finally:
        call.close()
    raise Exit(_FAILED if answer.failed else 0)


def _print_json(data: Mapping[str, Any]) -> None:
    if sys.stdout.isatty():
        print(json.dumps(data, indent=2))
        return
    # For a script it is not indented, which is slow, and a long list is not held in memory a second time.
    write = sys.stdout.write
    for rank, (name, value) in enumerate(data.items()):
        write(f"{', ' if rank else '{'}{json.dumps(name)}: ")
        if isinstance(value, list) and value:
            for start in range(0, len(value), _ROWS_AT_ONCE):
                write((", " if start else "[") + json.dumps(value[start : start + _ROWS_AT_ONCE])[1:-1])
        write("]" if isinstance(value, list) and value else json.dumps(value))
    write("}\n")


def _write(files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        with refused_if_unusable(name):
            # They hold mails, holdings and IBANs.
            Path(name).touch(mode=0o600)
            Path(name).write_bytes(content)


def _refuse(code: str, message: str, as_json: bool, status: int = _WRONG_CALL) -> NoReturn:
    if as_json:
        print(json.dumps({"error": {"code": code, "message": message}}, indent=2))
    show(message, sys.stderr)
    raise Exit(status)


app = command_line(
    _run,
    door_commands=(
        serving.run,
        demo.demo,
        files.read,
        files.ingest,
        upkeep.init,
        upkeep.doctor,
        upkeep.backup,
        upkeep.restore,
        upkeep.reread,
    ),
    door_calculations=(calc_books.positions, calc_books.trades),
    door_options=list(inspect.signature(_common_options).parameters.values()),
    help="A mail and Slack bot for corporate-actions (OST) desks.",
    no_args_is_help=True,
)
