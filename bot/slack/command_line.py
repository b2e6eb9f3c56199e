"""`/ost`: the terminal's commands, less those that could name a file on the server."""

import inspect
import json
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import Annotated, Any

from typer import Context, Option, TyperException
from typer.main import get_command

from bot.commands.call import Call, Command
from bot.commands.catalogue import GIVING_FILES, command_line, name_of
from bot.desk.stored import errors_of
from bot.desk.unit_of_work import Desk
from bot.desk.views.cases import DraftView
from bot.errors import Refused
from bot.settings import Settings
from bot.store.states import Purpose
from bot.writers.texts import Texts

_HELP = frozenset({"help", "aide", "--help", "-h", "?"})
_JSON = inspect.Parameter(
    "as_json", inspect.Parameter.KEYWORD_ONLY, default=False, annotation=Annotated[bool, Option("--json")]
)


@dataclass
class NeedsReview(Exception):
    """Slack cannot wait for an answer as a terminal does: the approval goes on in a form."""

    case: str
    dialog: str


class SlackCall(Call):
    page_size = 30
    may_approve_unseen = False
    spare_seconds = 0.1

    def __init__(self, desk: Desk, member: str) -> None:
        self._desk = desk
        self._member = member
        self.files: dict[str, bytes] = {}

    @property
    def actor(self) -> str:
        return self._member

    @property
    def desk(self) -> Desk:
        return self._desk

    @property
    def configured(self) -> Settings:
        return self._desk.settings

    def confirm(self, case: str, draft: DraftView, warnings: Sequence[str]) -> bool:
        with self._desk.read_only() as work:
            has_errors = bool(errors_of(work.get_case(case))) and draft["purpose"] == Purpose.AGREEMENT
        raise NeedsReview(case, "overrule" if has_errors else "approve")

    def send_waiting(self) -> bool:
        return True


def run(call: SlackCall, words: Sequence[str]) -> str:
    """The answer, as text."""
    wants_help = "--help" in words or (words and words[0].lower() in _HELP)
    path, command, arguments = _resolve(
        [word for word in words if word.lower() not in _HELP] if wants_help else words
    )
    if wants_help or _subcommands(command):
        return _help(call.texts, path, command)
    try:
        with command.make_context(" ".join(["/ost", *path]), list(arguments), obj=call) as context:
            return str(command.invoke(context))
    except TyperException as fault:
        parameter = getattr(fault, "param", None)
        raise Refused(
            "wrong-call",
            fault=type(fault).__name__,
            name=getattr(fault, "option_name", None) or (parameter and _name(parameter)),
            close=getattr(fault, "possibilities", None),
            usage=_usage(path, command),
        ) from fault


def gives_files(words: Sequence[str]) -> bool:
    return bool(words) and words[0].lower() in map(name_of, GIVING_FILES) and "--help" not in words


def reads_a_mail(words: Sequence[str]) -> bool:
    """Whether it is `open --from`, which may take longer than Slack waits."""
    is_from = any(word.partition("=")[0] == "--from" for word in words)
    return is_from and words[0].lower() == "open" and "--help" not in words


def calculations() -> dict[str, Any]:
    """Each calculation's parser, by name."""
    return _subcommands(_subcommands(_root())["calc"])


def parameters(command: Any) -> list[Any]:
    return [parameter for parameter in command.params if parameter.name != _JSON.name]


def _answer(command: Command, arguments: dict[str, Any], context: Context) -> str:
    as_json = arguments.pop(_JSON.name)
    answer = command(context.obj, **arguments)
    context.obj.files.update(answer.files)
    return (
        json.dumps(answer.data, indent=1, ensure_ascii=False) if as_json else answer.text(context.obj.texts)
    )


@cache
def _root() -> Any:
    return get_command(command_line(_answer, door_options=[_JSON]))


def _subcommands(command: Any) -> dict[str, Any]:
    return dict(getattr(command, "commands", {}))


def _resolve(words: Sequence[str]) -> tuple[list[str], Any, Sequence[str]]:
    path: list[str] = []
    command = _root()
    while words and (known := _subcommands(command)):
        name, *words = words
        if name.lower() not in known:
            close = get_close_matches(name.lower(), [*known, "help"], n=1)
            raise Refused(
                "no-such-command", text=name, close=[" ".join([*path, known_name]) for known_name in close]
            )
        path.append(name.lower())
        command = known[name.lower()]
    return path, command, words


def _help(texts: Texts, path: list[str], command: Any) -> str:
    def summary(names: list[str], subcommand: Any) -> str:
        key = f"help.{'-'.join(names)}"
        return texts.say(key) if key in texts.phrases else str(subcommand.help)

    if not (known := _subcommands(command)):
        return f"{_usage(path, command)}\n{summary(path, command)}"
    rows = [
        [" ".join(["/ost", *path, name]), summary([*path, name], subcommand)]
        for name, subcommand in known.items()
    ]
    return texts.say("help.txt", rows=rows)


def _name(parameter: Any) -> str:
    return str(parameter.metavar if parameter.param_type_name == "argument" else parameter.opts[0])


def _usage(path: list[str], command: Any) -> str:
    parts = []
    for parameter in parameters(command):
        if parameter.param_type_name == "argument":
            parts.append(parameter.metavar)
        else:
            choices = "|".join(map(str, getattr(parameter.type, "choices", ())))
            value = "" if parameter.is_flag else f" {parameter.metavar or choices or 'N'}"
            parts.append(
                f"{parameter.opts[0]}{value}" if parameter.required else f"[{parameter.opts[0]}{value}]"
            )
    return " ".join(["/ost", *path, *parts])
