"""The administrator's commands. The desk is imported inside each, so that `calc` starts fast."""

import re
from datetime import timedelta
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from bot.cli.terminal import DEFAULT_CONFIG, TerminalCall
from bot.commands.call import Answer
from bot.errors import Refused, refused_if_unusable
from bot.plain import plain
from bot.resources import shipped

BackupFile = Annotated[Path, Argument(metavar="FILE")]

_LEGEND = (
    "# Two hashes mark a heading, or a made-up value to replace. Uncomment a setting with its heading.\n"
)


def init(call: TerminalCall) -> Answer:
    """Write a configuration that works as it stands, with every setting explained in a comment."""
    path = call.config or DEFAULT_CONFIG
    if path.exists():
        raise Refused("file-exists", name=path)
    example = (shipped("config") / "ostbot.example.toml").read_text(encoding="utf-8")
    # The example's own names and accounts are commented out, in a way that nobody takes for a default.
    commented = _LEGEND + re.sub(r"(?m)^(?=[^#\n])", "## ", example)
    call.config = None
    return Answer("init", {"file": str(path)}, files={str(path): commented.encode()})


def doctor(call: TerminalCall) -> Answer:
    """Try each connection and template, and say how to mend what fails. Nothing is sent."""
    from bot.service.diagnosis import examine

    checks = list(examine(call.settings))
    return Answer(
        "doctor", {"checks": plain(checks)}, failed=any(check.outcome == "failed" for check in checks)
    )


def backup(call: TerminalCall, file: BackupFile) -> Answer:
    """Copy the whole desk to one file. The service may be running."""
    from sqlalchemy import make_url

    from bot.store.backup import back_up

    if file.exists():
        raise Refused("file-exists", name=file)
    url = make_url(call.settings.storage.url)
    with refused_if_unusable(url.database):
        # Opening it would create it: a nightly job run from the wrong folder would copy an empty desk.
        if url.drivername == "sqlite":
            Path(str(url.database)).stat()
    with refused_if_unusable(file):
        back_up(call.desk.database, file)
    return Answer("files", {"files": [str(file)], "problems": []})


def restore(call: TerminalCall, file: BackupFile) -> Answer:
    """Fill an empty database from a backup."""
    from bot.desk.maintenance.restoring import restore

    with refused_if_unusable(file), call.desk.work() as work:
        in_doubt = restore(work, file)
    return Answer("restored", {"in_doubt": in_doubt})


def reread(
    call: TerminalCall,
    days: Annotated[
        int, Option(min=0, max=36_500, help="How far back to go through mail that gave no case.")
    ] = 30,
) -> Answer:
    """Read the stored messages again, after an upgrade. Nothing is answered, and nothing decided is changed."""
    from bot.desk.intake import rereading

    with call.desk.read_only() as work:
        messages = rereading.worth_rereading(work, work.now - timedelta(days=days))
    changed, failed = rereading.reread(call.desk, call.progress(messages, "reading"), call.actor)
    return Answer(
        "reread", {"messages": len(messages), "cases": changed, "failed": failed}, failed=bool(failed)
    )
