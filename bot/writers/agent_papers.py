"""The CA-Form and the deposit slip as rows of cells, from templates in which a tab parts two cells."""

from bot.writers.texts import Texts


def ca_form_rows(texts: Texts, **values: object) -> list[list[str]]:
    """The form's labels are English, and its narratives are in both languages."""
    french, english = (
        texts.in_language(language).say("narrative.txt", **values) for language in ("fr", "en")
    )
    return _rows(texts.say("ca-form.txt", narratives=[one for one in (french, english) if one], **values))


def deposit_slip_rows(texts: Texts, **values: object) -> list[list[str]]:
    return _rows(texts.say("deposit-slip.txt", **values))


def as_workbook(title: str, rows: list[list[str]]) -> bytes:
    from bot.writers.workbook import Sheet, workbook

    heading, *rest = rows
    return workbook([Sheet(title, heading, rest)])


def _rows(text: str) -> list[list[str]]:
    return [line.split("\t") for line in text.splitlines()]
