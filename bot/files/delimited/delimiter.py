"""Tells a CSV from a letter. The library's sniffer finds a delimiter in any text, and is misled by titles."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from io import StringIO
from itertools import dropwhile, islice

from bot.files.delimited.records import DECLARED_DELIMITER, records_in

# The share of rows that a delimiter must split. Letters use tabs and pipes too, and are better read as text.
_DELIMITERS = {";": 0.6, "\t": 0.9, "|": 0.9, ",": 0.6}
_DRAWN_TABLE = re.compile(r"^(?:>|[-=+|: ]*[-=]{3}[-=+|: ]*\r?$)", re.MULTILINE)
_SAMPLE_LINES = 200
_MOST_TITLES = 15
_MOST_WORDS_IN_A_HEADING = 4
_MOST_WORDS_IN_A_LABEL = 14
# Sentences do not have this many commas, line after line, nor one comma each for this many lines.
_MANY = 6


def find_delimiter(text: str) -> str | None:
    """
    >>> find_delimiter("Positions, 19 March\\nAccount;Quantity\\n021;1250,5\\n022;0,4")
    ';'
    >>> find_delimiter("Dear Sir, Madam,\\nThe NAV is 104,37.\\nRegards, OST") is None
    True
    """
    if declared := DECLARED_DELIMITER.match(text):
        return declared[1]
    sample = list(islice(StringIO(text, newline=""), _SAMPLE_LINES))
    fits = {delimiter: _fit(sample, delimiter) for delimiter in _DELIMITERS if delimiter in text}
    return max((delimiter for delimiter in fits if fits[delimiter]), key=fits.__getitem__, default=None)


def _fit(sample: list[str], delimiter: str) -> float:
    """How evenly the delimiter splits these lines. Nought if they are not a table."""
    try:
        records = [record for record in records_in(sample, delimiter) if "".join(record[1]).strip()]
    except csv.Error:
        return 0
    body = list(dropwhile(lambda record: len(record[1]) < 2, records))
    widths = Counter(len(fields) for _, fields in body if len(fields) > 1)
    if widths.total() < max(2, len(body) * _DELIMITERS[delimiter]) or len(records) - len(body) > _MOST_TITLES:
        return 0
    [(width, count)] = widths.most_common(1)
    even = [(sample[number - 1], fields) for number, fields in body if len(fields) == width]
    if delimiter in "\t|":
        is_table = count >= len(body) * _DELIMITERS[delimiter] and not _is_laid_out(sample, even)
    else:
        is_table = _by_program([line for line, _ in even], delimiter) or _is_typed(even, len(body))
    # Between two delimiters that split as evenly, the one that makes more columns is right.
    return count / len(records) + width / 1000 if is_table else 0


def _is_laid_out(sample: Iterable[str], rows: list[tuple[str, list[str]]]) -> bool:
    """Quoted, ruled, indented or bulleted: the work of a person."""
    return any(map(_DRAWN_TABLE.match, sample)) or not any(any(map(str.isalnum, row[0])) for _, row in rows)


def _by_program(lines: list[str], delimiter: str) -> bool:
    """People put a space after their punctuation, or a figure on both sides of it; programs need not."""
    tight = re.compile(r"(?<!\d),(?!\s|$)|,(?![\d\s]|$)" if delimiter == "," else r";(?!\s|$)")
    if not any(map(tight.search, lines[:_MOST_TITLES])):
        return False
    unspaced = re.compile(rf"{delimiter}(?!\s|$)")
    return sum(bool(unspaced.search(line)) for line in lines) * 2 >= len(lines)


def _is_typed(rows: list[tuple[str, list[str]]], height: int) -> bool:
    """A list or a form with a space after each delimiter."""
    return _is_typed_form([fields for _, fields in rows], height) or _is_typed_list(rows, height)


def _is_typed_list(rows: list[tuple[str, list[str]]], height: int) -> bool:
    """As in "Account, ISIN, Quantity": short headings, and figures in every row below."""
    (_, headings), *below = rows
    most_words = _MOST_WORDS_IN_A_LABEL if len(headings) > _MANY else _MOST_WORDS_IN_A_HEADING
    return (
        len(headings) > 2
        and (len(rows) == height or (len(headings) > _MANY and len(rows) * 2 > height))
        and all(_is_a_label(heading, most_words) for heading in headings)
        and all(any(map(str.isdigit, line)) for line, _ in below)
    )


def _is_typed_form(rows: list[list[str]], height: int) -> bool:
    """As in "ISIN, FR0015195011", a field to a line. The lines of a letter do not all open with a capital."""
    return (
        len(rows) > max(_MANY, height * 0.8)
        and all(
            len(row) == 2 and row[0][:1].isupper() and _is_a_label(row[0], _MOST_WORDS_IN_A_LABEL)
            for row in rows
        )
        and sum(value[:1].isdigit() for _, value in rows) * 4 >= len(rows)
    )


def _is_a_label(text: str, most_words: int) -> bool:
    return text[:1].isalpha() and len(text.split()) <= most_words and ":" not in text
