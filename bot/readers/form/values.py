"""What an entry's text can mean. No reading is an illegible value, and two are an ambiguous one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate

from bot.readers import dates, numbers
from bot.readers.form import units
from bot.readers.form.entry import Entry
from bot.readers.form.pence import says_pence, without_pence
from bot.readers.form.vocabulary import load_data
from bot.rules.identifiers import ISIN_IN_A_WORD, is_iban
from bot.rules.money import pounds

_NUMERAL = re.compile(r"(?<![\w.,])\d+(?:(?:[.,'’]|\s(?=\d{3}(?!\d)))\d+)*")
_SIGNED = re.compile(
    r"(?P<before>[^\d]*?)(?P<sign>[-−–(]?)\s*(?P<numeral>\d(?:[\d.,'’ ]*\d)?)(?P<after>[^\d]*)"
)
_CHANGES_THE_SIZE = re.compile(load_data("common")["multipliers"])
_IBAN = re.compile(r"(?<![A-Z0-9])[A-Z]{2} ?[0-9]{2}(?:[-. ]*(?:[A-Z]{0,4}[0-9][A-Z0-9]*|[A-Z]{1,4}\b))+")
_BIC = re.compile(r"\b[A-Z]{6}[A-Z0-9]{2}(?:[A-Z0-9]{3})?\b")
# A spreadsheet's count of days, from 2009 to 2064.
_SERIAL_DATE = re.compile(r"(?P<days>[45][0-9]{4})(?:[.,][0-9]+)?")
_SERIAL_DAY_ZERO = date(1899, 12, 30)
_ROUNDED_BY_A_SPREADSHEET = re.compile(r"\d[.,]\d+E\+?\d+", re.IGNORECASE)
_EXPORTED_AS_A_FLOAT = re.compile(r"(?P<digits>[0-9]+)\.0")
_REMARK = re.compile(r"\([^()]*\)")


@dataclass(frozen=True)
class Style:
    """How one document writes its numbers and dates. `in_pence` are the fields whose bare figures are."""

    mark: numbers.Mark | None
    month_first: bool
    shows_a_mark: bool = False
    in_pence: frozenset[str] = frozenset()

    @classmethod
    def of(cls, number_texts: Iterable[str], date_texts: Iterable[str]) -> "Style":
        """A document that shows both decimal marks has none."""
        shown = numbers.marks_shown(numeral for text in number_texts for numeral in numerals(text))
        mark = next(iter(shown)) if len(shown) == 1 else None
        return cls(mark, dates.shows_month_first(date_texts), bool(shown))

    def day(self, entry: Entry) -> list[date]:
        if isinstance(entry.typed, date):
            return [entry.typed]
        if serial := _SERIAL_DATE.fullmatch(entry.text if entry.typed is None else str(entry.typed)):
            return [_SERIAL_DAY_ZERO + timedelta(days=int(serial["days"]))]
        for text in (entry.text.replace("\n", " "), entry.text.replace("\n", "")):
            if day := dates.parse_date(text, month_first=self.month_first):
                return [day]
        written = dates.find_dates(entry.text, month_first=self.month_first)
        return [day for one in written if (day := one.to_date())] if len(written) > 1 else []

    def number(self, entry: Entry) -> list[Decimal]:
        """The one number in the text, or the result where the text is a sum. Pence are given in pounds."""
        found = self._as_written(entry)
        is_bare_pence = entry.name in self.in_pence and not units.currencies(entry.text)
        return list(map(pounds, found)) if is_bare_pence or says_pence(entry) else found

    def _as_written(self, entry: Entry) -> list[Decimal]:
        if isinstance(entry.typed, Decimal):
            return [entry.typed]
        text = units.without_currencies(without_pence(entry.text.rpartition("=")[2]))
        match = _SIGNED.fullmatch(_unwrapped(text)) or _SIGNED.fullmatch(_unwrapped(_REMARK.sub("", text)))
        if not match or _touches_number(match) or _CHANGES_THE_SIZE.search(match["after"]):
            return []
        is_negative = match["sign"] or match["after"].strip() == "-"
        return numbers.values(f"{'-' if is_negative else ''}{match['numeral']}", self.mark)

    def unsigned(self, entry: Entry) -> list[Decimal]:
        return [number for number in self.number(entry) if number >= 0]

    def size(self, entry: Entry) -> list[Decimal]:
        return [number.copy_abs() for number in self.number(entry)]


def numerals(text: str) -> list[str]:
    """
    >>> numerals("1 021,55 EUR for 3 units")
    ['1 021,55', '3']
    """
    return _NUMERAL.findall(_unwrapped(units.without_currencies(text)))


def is_percent(entry: Entry) -> bool:
    """The label counts only when the value has no unit of its own, and the label offers no other."""
    if units.says_percent(entry.text) or units.currencies(entry.text):
        return units.says_percent(entry.text)
    return units.says_percent(entry.label) and not units.currencies(entry.label)


def name(entry: Entry) -> list[str] | None:
    """Figures alone are no name."""
    has_letters = any(map(str.isalpha, entry.text))
    return [" ".join(entry.text.replace("-\n", "-").split())] if has_letters else None


def reference(entry: Entry) -> list[str]:
    """A narrow cell wraps a reference anywhere."""
    if _ROUNDED_BY_A_SPREADSHEET.fullmatch(entry.text):
        return []
    if exported := _EXPORTED_AS_A_FLOAT.fullmatch(entry.text):
        return [exported["digits"]]
    return [" ".join(entry.text.replace("\n", "").rstrip(".").split())]


def event_reference(entry: Entry) -> list[str]:
    """The COAF comes first where the cell also gives the CORP."""
    references = (one.strip() for one in re.split(r" / |[/,;(]", "".join(reference(entry))))
    return [one for one in references if any(map(str.isdigit, one))][:1]


def small_count(entry: Entry) -> list[int]:
    return [int(digits) for digits in re.findall(r"\b[0-9]{1,2}\b", entry.text)]


def isin(entry: Entry) -> list[str]:
    """As stated, check digit and all: a wrong ISIN is for the rules to report."""
    return _codes(ISIN_IN_A_WORD, entry.text) or _mistyped(entry.text, r"[A-Z]{2}(?=.*[0-9])[A-Z0-9]{7,13}")


def bic(entry: Entry) -> list[str]:
    return _mistyped(entry.text, r"[A-Z0-9]{6,12}") or _codes(_BIC, entry.text)


def iban(entry: Entry) -> list[str]:
    found = []
    for match in _IBAN.finditer(entry.text.upper().replace("\n", "").removeprefix("IBAN")):
        # A currency or a word may follow the last group, and only the check digits tell where that is.
        groups = re.findall(r"[A-Z0-9]+", match[0])
        whole = "".join(groups)
        starts = [start for start in accumulate(groups) if whole[len(start) :].isalpha()]
        found.append(next(filter(is_iban, starts), whole))
    return found


def _codes(shape: re.Pattern[str], text: str) -> list[str]:
    return shape.findall(text.upper().replace("\n", "")) or shape.findall(text.upper())


def _mistyped(text: str, shape: str) -> list[str]:
    code = re.sub(r"[-.\s]", "", _REMARK.sub("", text)).upper()
    return [code] if re.fullmatch(shape, code) else []


def _unwrapped(text: str) -> str:
    """A line break within a number falls anywhere, or in place of the space between two groups."""
    text = re.sub(r"(\d \d{3})\n(?=\d{3}(?!\d))", r"\1 ", text)
    text = re.sub(r"(?<=\d)\n(?=\d{3} \d)", " ", text)
    return re.sub(r"(?<=[\d.,])\n(?=[\d.,])", "", text).replace("\n", " ")


def _touches_number(match: re.Match[str]) -> bool:
    """As the letter O does in "3O0", or the point in ".5"."""
    before = match.string[: match.start("numeral")][-1:]
    return before.isalpha() or before in (".", ",") or match["after"][:1].isalpha()
