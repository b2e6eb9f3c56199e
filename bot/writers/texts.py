"""Every word that the bot writes to a person, from Jinja templates.

A language's folder holds whole texts (`mail/agreement.txt`) and short phrases (`phrases/*.toml`).
`layouts/` arranges phrases for a terminal, in any language. A desk's own folder, laid out alike, is
looked at first, text by text and phrase by phrase.
"""

import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import date, time
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import (
    ChoiceLoader,
    DictLoader,
    Environment,
    FileSystemLoader,
    StrictUndefined,
    TemplateError,
    TemplateNotFound,
    meta,
)

from bot.errors import Refused, SettingsError
from bot.resources import shipped
from bot.rules.fields import stated, type_of
from bot.rules.findings import Finding
from bot.writers.spelling import Spelling

LANGUAGES = ("en", "fr")


class Texts:
    def __init__(self, language: str, overrides: Path | None = None) -> None:
        self.language = language
        self._overrides = overrides
        roots = [root for root in (overrides, shipped("templates")) if root]
        self.phrases = {key: text for root in reversed(roots) for key, text in _phrases_in(root / language)}
        folders = [root / folder for root in roots for folder in (language, "layouts")]
        self._loader = ChoiceLoader([DictLoader(self.phrases), FileSystemLoader(folders)])
        self._jinja = Environment(
            loader=self._loader,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
            cache_size=-1,
        )
        self._spelling = spelling = Spelling(language)
        self._fixed_phrase = cache(self.say)
        self._jinja.globals.update(say=self.say)
        self.filters: dict[str, Callable[..., object]] = {
            "number": spelling.number,
            "money": spelling.money,
            "day": spelling.day,
            "weekday": spelling.weekday,
            "moment": spelling.moment,
            "clock": spelling.clock,
            "in_a_sentence": in_a_sentence,
            "label": self.label,
            "term": self.term,
            "spelled": self.spelled,
            "stated": stated,
            "columns": columns,
        }
        self._jinja.filters.update(self.filters)

    def say(self, name: str, /, **values: object) -> str:
        """Render a phrase, by its dotted key, or a whole text, by its path."""
        try:
            return self._jinja.get_template(name).render(values).strip()
        except TemplateError as fault:
            raise self._faulty(name, fault) from fault

    def compile_all(self) -> None:
        for name in self._names():
            try:
                self._jinja.get_template(name)
            except (TemplateError, UnicodeError) as fault:
                raise self._faulty(name, fault) from fault

    def variables(self) -> dict[str, set[str]]:
        """Those that each text expects to be given."""
        jinja, loader = self._jinja, self._loader
        return {
            name: meta.find_undeclared_variables(jinja.parse(loader.get_source(jinja, name)[0]))
            for name in self._names()
        }

    def _names(self) -> list[str]:
        return self._jinja.list_templates(filter_func=lambda name: not name.startswith("phrases/"))

    def _faulty(self, name: str, fault: Exception) -> SettingsError:
        if isinstance(fault, TemplateNotFound):
            return SettingsError(f"The text {fault.name} is missing from the templates in {self.language}/")
        return SettingsError(f"desk.templates: correct {self.language}/{name}: {fault}")

    def in_language(self, language: str) -> "Texts":
        return texts_in(language, self._overrides)

    def finding(self, finding: Finding) -> str:
        return self.say(f"finding.{finding.code}", **finding.details)

    def finding_for_outside(self, finding: Finding) -> str:
        """As a counterparty is told: without the desk's own references and advice, where it has any."""
        key = f"outside.{finding.code}"
        return self.say(key, **finding.details) if key in self.phrases else self.finding(finding)

    def refusal(self, refused: Refused) -> str:
        return self.say(f"refusal.{refused.reason}", **refused.details)

    def label(self, field: str) -> str:
        """A field's name for people. "legs.0.ratio" is labelled as "ratio" is."""
        return self.term(field.rpartition(".")[2], "field")

    def term(self, code: str, glossary: str) -> str:
        """A code in words, or the code itself where the glossary lacks it."""
        key = f"{glossary}.{code}"
        return self._fixed_phrase(key) if key in self.phrases else code

    def spelled(self, value: Any, field: str) -> str:
        """A field's plain value, written as its type calls for."""
        expected = type_of(field)
        if value is None:
            return "–"
        if isinstance(value, dict):
            return ", ".join(f"{name} {weight}" for name, weight in value.items())
        if isinstance(value, list):
            return ", ".join(value)
        if expected is date:
            return self._spelling.day(value)
        if expected is time:
            return self._spelling.clock(value)
        if expected in {Decimal, Fraction}:
            return self._spelling.number(value)
        if isinstance(value, bool) or issubclass(expected, Enum):
            return self.term(str(value).lower(), "value")
        return str(value)


@cache
def texts_in(language: str, overrides: Path | None = None) -> Texts:
    return Texts(language, overrides)


def in_a_sentence(label: str) -> str:
    """
    >>> in_a_sentence("Record date"), in_a_sentence("MiFID report")
    ('record date', 'MiFID report')
    """
    first = label.partition(" ")[0]
    return label[:1].lower() + label[1:] if first[1:].islower() else label


def columns(rows: Iterable[Sequence[object]]) -> str:
    """Rows of cells as aligned text.

    >>> print(columns([["ISIN", "Ratio"], ["FR0092495235", None]]))
    ISIN          Ratio
    FR0092495235
    """
    cells = [["" if cell is None else str(cell).replace("\n", " ") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def _phrases_in(folder: Path) -> Iterator[tuple[str, str]]:
    for path in sorted(folder.glob("phrases/*.toml")):
        try:
            yield from _flatten(tomllib.loads(path.read_text(encoding="utf-8-sig")))
        except ValueError as fault:
            raise SettingsError(f"{path} is not valid TOML in UTF-8: {fault}") from fault


def _flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
