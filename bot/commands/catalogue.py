"""Which commands there are, and how a door turns them into a command line."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from typer import Context, Typer

from bot.commands import acting, books, calc, calc_practices, inbox, looking, report
from bot.commands.call import Command

CALCULATIONS: tuple[Command, ...] = (
    calc.transform,
    calc.reclaim,
    calc.merger,
    calc.dates,
    calc_practices.transfer,
    calc_practices.buy_in,
)
DESK_COMMANDS: tuple[Command, ...] = (
    looking.cases,
    looking.show,
    looking.due,
    inbox.inbox,
    inbox.search,
    inbox.dismiss,
    inbox.attach,
    inbox.put_back,
    acting.approve,
    acting.dispute,
    acting.set_,
    acting.open_,
    acting.edit,
    acting.assign,
    acting.paid,
    acting.close,
    acting.accept,
    acting.answer,
    books.trade,
    books.export,
    books.owed,
    acting.remind,
    looking.reminders,
    looking.outbox,
    looking.status,
    report.report,
)
# Their answer is files, which can take long to write: a door that cannot wait runs them apart.
GIVING_FILES: tuple[Command, ...] = (books.export, report.report)

# Given the command, the arguments typed and Typer's context, a door makes the Call and delivers the Answer.
Runner = Callable[[Command, dict[str, Any], Context], object]


def name_of(command: Command) -> str:
    return command.__name__.rstrip("_").replace("_", "-")


def command_line(
    run: Runner,
    *,
    door_commands: Iterable[Command] = (),
    door_calculations: Iterable[Command] = (),
    door_options: Sequence[inspect.Parameter] = (),
    **typer_settings: Any,
) -> Typer:
    app = Typer(add_completion=False, pretty_exceptions_enable=False, **typer_settings)
    calculations = Typer(help="Calculate, and show the working. Nothing is stored.", no_args_is_help=True)
    app.add_typer(calculations, name="calc")
    for group, commands in (
        (app, (*door_commands, *DESK_COMMANDS)),
        (calculations, (*CALCULATIONS, *door_calculations)),
    ):
        for command in commands:
            group.command(name_of(command), help=command.__doc__)(_callback(command, run, door_options))
    return app


def _callback(
    command: Command, run: Runner, door_options: Sequence[inspect.Parameter]
) -> Callable[..., object]:
    """Typer reads a signature: show it the command's own, less the Call and plus the door's options."""

    def callback(context: Context, **arguments: Any) -> object:
        return run(command, arguments, context)

    _call, *own = inspect.signature(command).parameters.values()
    context = inspect.signature(callback).parameters["context"]
    parameters = [context, *own, *door_options]
    callback.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    callback.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return callback
