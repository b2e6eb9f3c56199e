"""Every value in a passage, found by its shape alone: accounts, identifiers, dates, codes and numbers."""

import re
from collections.abc import Hashable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from enum import StrEnum
from statistics import median_low

from bot.readers import dates, numbers
from bot.readers.cues import Cues, Lexicon
from bot.readers.form import pence, units
from bot.readers.reclaim.date_order import is_month_first, reads_both_ways
from bot.readers.reclaim.prose.passage import BREAK, Passage
from bot.rules.identifiers import ISIN_IN_A_WORD, is_bic, is_iban, is_isin
from bot.rules.money import pounds

_CURRENCY = rf"(?:{pence.UNIT}|(?<=\d)p|(?i:{units.CURRENCY}))"
_NO_VALUE = re.compile(
    r"#[A-Z][A-Z0-9/-]*[!?].*|\ufffd\S*|\d[\d.,]{0,20}\ufffd\S*"
    r"|[\w.+-]{1,64}@[\w.-]+|(?:https?://|www\.)\S+|\+\d[\d ().-]{7,20}\d|\b0\d(?:[ .]\d\d){4}\b"
    r"|(?<![\w/.:-])\d\d?(?::\d\d(?::\d\d)?| ?h ?\d\d|h)\b|\b(?:T2S|T2|TARGET ?2|MT ?\d{3}|[TJD] ?[+-] ?\d)(?![\w/-])"
)
_IBAN = re.compile(r"(?<![A-Z0-9])(?:IBAN)?(?=([A-Z]{2}\d\d(?:[ \n-]?[A-Z0-9]){10,32}))")
_MISTYPED_IBAN = re.compile(r"[A-Z]{2}\d\d(?: ?[A-Z]{4})?(?:[ \n]?[A-Z]?\d){10,30}")
_BIC = re.compile(r"(?<![\w-])[A-Z]{4} ?[A-Z]{2} ?[A-Z0-9]{2}(?: ?XXX|[A-Z0-9]{3})?(?![\w-])")
_NAME_WORD = r"(?:[A-ZÀ-Ý][\w'’&.-]*|d[eu]s?|la|&)"
_BOND = re.compile(
    rf"(?P<issuer>(?:\b{_NAME_WORD}[ \n]){{0,6}})"
    r"(?P<terms>(?<![\d.,])\d\d?(?:[.,]\d{1,4}| \d/\d)? ?(?:%|PCT|pct)[ \n]"
    r"(?:(?i:senior |green |notes?|bonds?|due|éch(?:éance|\.)?)[ \n]?){0,3}"
    r"(?:\d\d?[/.]\d\d?[/.](?:20)?\d\d|(?:\d\d? ?)?[A-Za-zéû]{3,9} ?20\d\d"
    r"|(?:\d\d/)?20\d\d(?:[-/](?:20)?\d\d)?|\d\d/\d\d)(?![\d,]\d))"
)
_CODE = re.compile(
    r"(?<![\w.,'’])(?:[A-Z]{2,5}(?:\.\d+){2,5}\b|[A-Za-z0-9]+(?:(?:[-/_]|\.(?=\w*[A-Za-z]|\d{4}))[A-Za-z0-9]+)*(?![\w]))"
)
_KEYWORD = re.compile(r"[A-Za-z]+/+")
_AMOUNT_IN_A_WORD = re.compile(
    rf"(?:{_CURRENCY}|x)?\d+(?:\.\d+)?(?i:[km]|mm|mn|mio|pct|er|e|ème|st|nd|rd|th|x)?{_CURRENCY}?(?:/[A-Za-z]+)?"
)
_NO_YEAR = re.compile(r"(?<![\w/.,-])(?P<day>[0-3]?\d)/(?P<month>[01]?\d)(?![\w/]|[.,]\d)")
_DAY_ALONE = re.compile(
    r"(?i)(?<=\bthe\s)[0-3]?\d(?:st|nd|rd|th)\b(?!\s(?:remind|chas|time|request))"
    r"|(?:(?<=\ble\s)|(?<=\bdu\s)|(?<=\bau\s))[0-3]?\d(?:er)?(?=[,.;)](?!\d)|\s?[;:]"
    r"|\s(?:contre|dernier|suivant|prochain|et|au soir|pour|courant|à|mais)\b)"
)
_DATELINE = re.compile(
    rf"(?:^|{BREAK}|[\n\t](?=[A-Z]))(?:(?:Fait à |À )?[A-ZÀ-Ý][\w -]{{1,25}},(?: le)? |Date ?:\s*|Le )?$"
)
_NUMBER = re.compile(
    rf"(?:(?<![A-Za-z])(?P<before>{_CURRENCY})\s{{0,9}}[-+]?|(?<![\w.,])|(?<=\dx))"
    r"(?P<numeral>\d{1,3}(?:(?:[ '’]|\n(?=\d{3}(?:[ ,]\d| ?€| eur)))\d{3}(?!\d))+(?:[.,]\d+)?|\d+(?:[.,]\d+)*)"
    r"(?:,-?(?=\s[A-Z€]))?"
    r"(?: ?(?P<multiple>(?i:k|mm?|mn|mio|mln|millions?|mille|thousand))(?:\b|(?=EUR))(?: d['’]| de )?)?"
    rf"(?:\s?(?P<percent>(?i:{units.PERCENT}|pct\b))|\s?(?P<after>{_CURRENCY})(?![A-Za-z])(?! ?\d))?(?!\w)"
)
_MULTIPLES = Lexicon("claims.figures.multiples")
_DAYS_AFTER = Lexicon("claims.days_after")
_DAYS_FROM_TODAY = Lexicon("claims.days_from_today")
_PAR = Cues("claims.figures.par")
_NAMES_A_CODE = {
    "reference",
    "own_reference",
    "your_reference",
    "market_reference",
    "coaf",
    "corp",
    "file",
    "account",
}
_NAMES_A_DATE = {"traded", "settle", "due_to_settle", "record", "ex", "pay_day", "value", "deadline"}
_NAMES_A_FIGURE = {"quantity", "nominal", "price", "amount"}
_LONGEST_NUMBER = 9
_LONGEST_CODE = 40
_T2S_DIGITS = 16
_FAR_OFF = timedelta(days=300)
_BESIDE = 120
_HEAD = 600


class Shape(StrEnum):
    """The kinds of value."""

    IBAN = "iban"
    ISIN = "isin"
    BIC = "bic"
    BOND = "bond"
    DATE = "date"
    CODE = "code"
    NUMBER = "number"


@dataclass(frozen=True)
class Mention:
    """A value where it stands. It has two `readings` if its words do, and `traits` are what it shows by itself."""

    shape: Shape
    start: int
    end: int
    readings: tuple[Hashable, ...]
    traits: frozenset[str] = frozenset()
    currency: str | None = None


def find_mentions(passage: Passage, around: date | None) -> list[Mention]:
    """In the order of the text. A date that lacks its year is the one nearest to the others, or to `around`."""
    return _Finder(passage, around).mentions()


class _Finder:
    """Each shape takes its words out of the text, so that the digits of an IBAN are no number."""

    def __init__(self, passage: Passage, around: date | None) -> None:
        self._passage = passage
        self._around = around
        self._left = _NO_VALUE.sub(lambda match: "\0" * len(match[0]), passage.text)
        self._found: list[Mention] = []

    def mentions(self) -> list[Mention]:
        for find in (
            self._isins,
            self._ibans,
            self._bics,
            self._bonds,
            self._codes,
            self._dates,
            self._numbers,
        ):
            for mention in list(find()):
                if "\0" not in self._left[mention.start : mention.end]:
                    self._found.append(mention)
                    blank = "\0" * (mention.end - mention.start)
                    self._left = self._left[: mention.start] + blank + self._left[mention.end :]
        return [
            replace(mention, traits=mention.traits | {"header"})
            if mention.start < self._passage.narrative
            else mention
            for mention in sorted(self._found, key=lambda mention: mention.start)
        ]

    def _named_by(self, position: int, reach: int = 6) -> str | None:
        """The concept that ends just before a position."""
        before = self._passage.concepts_in(max(0, position - 50), position)[-1:]
        gap = self._passage.text[before[0].end : position].strip(" .:\t\n") if before else BREAK
        return before[0].label if len(gap) < reach and not re.search(rf"[\d{BREAK}]", gap) else None

    def _isins(self) -> Iterator[Mention]:
        """One that is mistyped counts if it is called an ISIN: it is for the rules to report."""
        for match in ISIN_IN_A_WORD.finditer(self._left.replace("ISIN", "    ")):
            if (
                is_isin(match[0])
                or "isin" in self._passage.folded[max(0, match.start() - 12) : match.start()]
            ):
                yield Mention(Shape.ISIN, *match.span(), (match[0],))

    def _ibans(self) -> Iterator[Mention]:
        """Only the check digits tell where an IBAN ends and the next word starts."""
        for match in _IBAN.finditer(self._left):
            start = match.start(1)
            ends = [group.end() for group in re.finditer(r"\w+", match[1])]
            spellings = {end: re.sub(r"\W", "", match[1][:end]) for end in ends}
            if end := next((end for end in ends if is_iban(spellings[end])), None):
                yield Mention(Shape.IBAN, start, start + end, (spellings[end],))
            elif (typed := _MISTYPED_IBAN.match(match[1])) and (
                " " in typed[0] or self._named_by(start) == "account"
            ):
                yield Mention(Shape.IBAN, start, start + typed.end(), ("".join(typed[0].split()),))

    def _bics(self) -> Iterator[Mention]:
        """In a message all in capitals, PROCEEDS has the shape of a BIC. Something more must show one."""
        ibans = [mention for mention in self._found if mention.shape is Shape.IBAN]
        for start in (word.start() for word in re.finditer(r"\b[A-Z]{4}", self._left)):
            match = _BIC.match(self._left, start)
            if not match or not is_bic(code := match[0].replace(" ", "")):
                continue
            near = [iban for iban in ibans if iban.start - _BESIDE < start < iban.end + _BESIDE]
            is_named = self._named_by(start, reach=3) == "bic" and not self._passage.concepts_in(
                start, start + 1
            )
            is_ibans_country = any(str(iban.readings[0])[:2] == code[4:6] for iban in near)
            is_evident = (
                code.endswith("XXX")
                or not code.isalpha()
                or is_ibans_country
                or (near and self._ends_a_route(*match.span()))
                or re.search(r"[a-z]{3}", self._passage.text[max(0, start - 20) : start])
            )
            if is_named or (
                is_evident and " " not in match[0] and not self._passage.concepts_in(*match.span())
            ):
                traits = {"beside_iban": near, "country_of_iban": is_ibans_country}
                yield Mention(Shape.BIC, *match.span(), (code,), frozenset(filter(traits.get, traits)))

    def _ends_a_route(self, start: int, end: int) -> bool:
        """As the last word does in "VIA OUR CORRESPONDENT RHKBDEFF"."""
        before = {hit.label for hit in self._passage.concepts_in(max(0, start - 60), start)}
        return (
            bool(before & {"intermediary", "beneficiary"})
            and self._passage.text[end : end + 1] in f"\n{BREAK},.)"
        )

    def _bonds(self) -> Iterator[Mention]:
        """A bond's name holds a rate and a date, which are neither a price nor a day of the claim."""
        for match in _BOND.finditer(self._left):
            words = self._passage.concepts_in(match.start(), match.start("terms"))
            start = words[-1].end if words and match[0].isupper() else match.start()
            name = " ".join(self._left[start : match.end()].split())
            name = re.sub(r"^(?:(?:d[eu]s?|l[ae]s?|the|of|on)\s|l['’]\w+\s)+", "", name, flags=re.IGNORECASE)
            yield Mention(Shape.BOND, start, match.end(), (name,) if name[:1].isalpha() else ())

    def _codes(self) -> Iterator[Mention]:
        for match in _CODE.finditer(self._left):
            start, end = match.span()
            if (keyword := _KEYWORD.match(match[0])) and self._is_keyword(start + keyword.end(), end):
                start += keyword.end()
            code = self._left[start:end]
            if len(code) <= _LONGEST_CODE and self._is_code(code, start, end):
                is_t2s = code.isdigit() and len(code) == _T2S_DIGITS
                yield Mention(Shape.CODE, start, end, (code,), frozenset({"t2s"} if is_t2s else ()))

    def _is_keyword(self, start: int, end: int) -> bool:
        """SWIFT writes QTY/450 and TD/03MAR27, but OST/2027/0193 is a reference whole."""
        concept, rest = self._named_by(start, reach=2), self._left[start:end]
        is_a_figure = concept in _NAMES_A_FIGURE or (concept and units.currencies(rest))
        return bool(is_a_figure or concept in _NAMES_A_CODE | _NAMES_A_DATE)

    def _is_code(self, code: str, start: int, end: int) -> bool:
        if (
            sum(map(str.isdigit, code)) < 3
            or re.fullmatch(r"\d{1,4}[-/]\d\d?", code)
            or re.match(r"[.,]\d", self._left[end : end + 2])
        ):
            return False
        if code.isdigit():
            return len(code) > _LONGEST_NUMBER or self._named_by(start, reach=2) in _NAMES_A_CODE
        is_date = any(found.end - found.start >= len(code) for found in dates.find_dates(code))
        return not (is_date or _NO_YEAR.fullmatch(code) or _AMOUNT_IN_A_WORD.fullmatch(code))

    def _dates(self) -> Iterator[Mention]:
        text = self._left.replace(BREAK, "\0")
        month_first = is_month_first([text])
        written = [*dates.find_dates(text, month_first=month_first), *self._dates_in_digits()]
        whole = [day for found in written if (day := found.to_date())]
        around = self._around or (median_low(whole) if whole else None)
        for match in _NO_YEAR.finditer(text):
            first, second = int(match["day"]), int(match["month"])
            in_month, month = (second, first) if month_first else (first, second)
            written.append(dates.WrittenDate(*match.span(), in_month, month, None))
        days = {
            (found.start, found.end): day
            for found in written
            if (day := found.to_date() or _nearest(found, around)) and not _is_modal(text, found)
        }
        datelines = [day for span, day in days.items() if self._is_dateline(*span)]
        today = next(iter(datelines), self._around)
        for span, day in [*days.items(), *self._dates_told_by_others(days)]:
            traits = {"far_off"} if around and abs(day - around) > _FAR_OFF else set()
            traits |= {"month_first"} if month_first and reads_both_ways(text[slice(*span)]) else set()
            traits |= set() if re.search(r"\d", text[slice(*span)]) else {"told"}
            traits |= {"to_come"} if today and day > today else set()
            traits |= {"dateline"} if self._is_dateline(*span) else set()
            yield Mention(Shape.DATE, *span, (day,), frozenset(traits))

    def _is_dateline(self, start: int, end: int) -> bool:
        """Near the top, on a line of its own or after the name of a town."""
        text = self._passage.text
        return start < _HEAD and bool(
            _DATELINE.search(text[:start]) and re.match(rf"\.?(?:[\n\t{BREAK}]|$)", text[end:])
        )

    def _dates_in_digits(self) -> Iterator[dates.WrittenDate]:
        """As SWIFT writes them: 20270315, or 270315."""
        for match in re.finditer(r"(?<![\w.,])(20)?([2-4]\d)(0\d|1[0-2])([0-3]\d)(?!\w|[.,]\d)", self._left):
            is_amount = units.currencies(self._left[max(0, match.start() - 6) : match.start()])
            if not is_amount and self._named_by(match.start()) not in ("quantity", "nominal"):
                yield dates.WrittenDate(*match.span(), int(match[4]), int(match[3]), 2000 + int(match[2]))

    def _dates_told_by_others(
        self, days: dict[tuple[int, int], date]
    ) -> Iterator[tuple[tuple[int, int], date]]:
        """ "The next day" and "on the 5th" go by the date before them."""

        def last_before(position: int, *, is_a_number: bool = False) -> date | None:
            earlier = [span for span in days if position - _HEAD < span[1] <= position]
            return days[max(earlier)] if earlier else self._around if is_a_number else None

        for hit in _DAYS_AFTER.scan(self._passage.folded):
            is_spelt_out = any(0 <= start - hit.end < 12 for start, _ in days)
            if (last := last_before(hit.start)) and not is_spelt_out:
                yield (hit.start, hit.end), last + timedelta(days=int(hit.label))
        for hit in _DAYS_FROM_TODAY.scan(self._passage.folded):
            if self._around and not any(0 <= start - hit.end < 12 for start, _ in days):
                yield (hit.start, hit.end), self._around + timedelta(days=int(hit.label))
        for match in _DAY_ALONE.finditer(self._left):
            if last := last_before(match.start(), is_a_number=True):
                near = (last + timedelta(days=gap) for gap in range(-14, 14))
                number = int(re.sub(r"\D", "", match[0]))
                yield from ((match.span(), day) for day in near if day.day == number)

    def _numbers(self) -> Iterator[Mention]:
        matches = list(_NUMBER.finditer(self._left))
        mark = numbers.settle_mark(match["numeral"] for match in matches)
        for match in matches:
            if (mention := _number(match, mark)).readings:
                yield mention
        par = Mention(Shape.NUMBER, 0, 0, (Decimal(100),), frozenset({"percent", "par"}))
        yield from (replace(par, start=hit.start, end=hit.end) for hit in _PAR.spans(self._passage.folded))


def _number(match: re.Match[str], mark: numbers.Mark | None) -> Mention:
    numeral = match["numeral"]
    readings = numbers.values(numeral, mark)
    for multiple in _MULTIPLES.labels((match["multiple"] or "").lower()):
        readings = [Decimal(f"{(reading * int(multiple)).normalize():f}") for reading in readings]
    unit = match["before"] or match["after"] or ""
    if re.fullmatch(f"{pence.UNIT}|p", unit):
        readings, unit = list(map(pounds, readings)), "GBP"
    currency = next(iter(units.currencies(unit)), None)
    has_cents = re.search(r"[.,]\d\d$", numeral)
    shown = {
        "money": currency,
        "percent": match["percent"],
        "cents": has_cents,
        "cash": currency and has_cents and not numeral.endswith("00"),
        "small": not currency and len(numeral) < 3,
        "bare": not (currency or has_cents or match["percent"]),
    }
    traits = frozenset(trait for trait, is_shown in shown.items() if is_shown)
    return Mention(Shape.NUMBER, *match.span(), tuple(readings), traits, currency)


def _nearest(written: dates.WrittenDate, around: date | None) -> date | None:
    if around is None or written.year:
        return None
    with suppress(ValueError):
        days = filter(None, (written.to_date(around.year + gap) for gap in (-1, 0, 1)))
        return min(days, key=lambda day: abs(day - around))
    return None


def _is_modal(text: str, written: dates.WrittenDate) -> bool:
    """As in "the other 20 may settle"."""
    return written.year is None and "may" in text[written.start : written.end]
