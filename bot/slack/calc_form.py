"""The form behind a bare `/ost calc`, built from the calculations' own options."""

from collections.abc import Mapping
from typing import Any

from bot.errors import Refused
from bot.slack import blocks, command_line
from bot.slack.blocks import Block
from bot.writers.texts import Texts

NAME = "calc"


def form(texts: Texts, calculation: str | None = None) -> Block:
    known = command_line.calculations()
    calculation = calculation or next(iter(known))
    labels = {name: texts.term(name, "calculation") for name in known}
    chooser = {**blocks.menu(labels, calculation), "action_id": "choose-calculation"}
    fields = [
        _field(texts, calculation, parameter) for parameter in command_line.parameters(known[calculation])
    ]
    rows = [blocks.section(texts.say("slack.calc.which"), chooser), *fields]
    return blocks.modal(
        NAME, texts.say("slack.calc.title"), rows, submit=texts.say("slack.calc.submit"), keep=calculation
    )


def words(calculation: str, values: Mapping[str, Any]) -> list[str]:
    """The command line that the filled form stands for."""
    given = {
        parameter: values.get(_block_id(calculation, parameter.opts[0]))
        for parameter in command_line.parameters(command_line.calculations()[calculation])
    }
    typed = [
        parameter.opts[0] if parameter.is_flag else f"{parameter.opts[0]}={value}"
        for parameter, value in given.items()
        if value
    ]
    return [NAME, calculation, *typed]


def _block_id(calculation: str, option: str) -> str:
    # Slack keeps what was typed under an id when the form changes, so each calculation has its own.
    return f"{calculation}_{option.lstrip('-')}".replace("-", "_")


def _field(texts: Texts, calculation: str, parameter: Any) -> Block:
    label = texts.term(parameter.name, "option")
    if parameter.is_flag:
        element = blocks.tick_box(texts.term("true", "value"))
    elif choices := getattr(parameter.type, "choices", None):
        element = blocks.menu({str(choice): texts.term(str(choice), "value") for choice in choices})
    else:
        element = blocks.text_box(
            None if parameter.required or parameter.default is None else str(parameter.default)
        )
    return blocks.field(
        _block_id(calculation, parameter.opts[0]), label, element, optional=not parameter.required
    )


def at_fault(calculation: str, refused: Refused, values: Mapping[str, Any]) -> str:
    """The field that a refusal names."""
    culprit = _block_id(calculation, str(refused.details.get("name")))
    return culprit if culprit in values else next(iter(values))
