"""ISINs, IBANs, BICs, the names of bonds, and the codes that may be references."""

import re
from collections.abc import Iterator

from bot.readers.dates import find_dates
from bot.readers.form import units
from bot.readers.reclaim.prose.mentions import Mention, Shape, traits
from bot.readers.reclaim.prose.passage import BREAK
from bot.readers.reclaim.prose.shapes.amounts import CURRENCY
from bot.readers.reclaim.prose.shapes.unread import Unread
from bot.rules.identifiers import ISIN_IN_A_WORD, is_bic, is_iban, is_isin

_SPACED_ISIN = re.compile(r"\b[A-Z]{2}(?:[ .-]?[A-Z0-9]){9}[ .-]?\d\b")
_IBAN = re.compile(r"(?<![A-Z0-9])(?:IBAN)?(?=([A-Z]{2} ?\d\d(?:[ \n.-]?[A-Z0-9]){10,32}))")
_MISTYPED_IBAN = re.compile(r"[A-Z]{2}\d\d(?: ?[A-Z]{4})?(?:[ \n]?[A-Z]?\d){10,30}")
_BIC = re.compile(r"(?<![\w-])(?=([A-Z]{4} ?[A-Z]{2} ?[A-Z0-9]{2}(?: ?XXX|[A-Z0-9]{3})?)(?![\w-]))")
_BOND = re.compile(
    r"""
    (?:\b(?:(?:[dl]['’])?[A-ZÀ-Ý][\w'’&.-]{0,30}|d[eu]s?|la|&)[\ \n]){0,6}
    (?P<terms>(?<![\d.,])1?\d(?:[.,]\d{1,4}|\ \d/\d)?\ ?(?:%|PCT|pct)[\ \n]
    (?:(?i:senior\ |green\ |notes?|bonds?|due|éch(?:éance|\.)?)[\ \n]?){0,3}
    (?:\d\d?[/.]\d\d?[/.](?:20)?\d\d | (?:\d\d?\ ?)?[A-Za-zéû]{3,9}\ ?20\d\d
      | (?:\d\d/)?20\d\d(?:[-/](?:20)?\d\d)? | \d\d/\d\d)(?![\d,]\d))
    """,
    re.VERBOSE,
)
_BEFORE_A_NAME = re.compile(
    r"(?i)^(?:(?:d[eu]s?|l[ae]s?|the|of|on|sur|emprunt)\s|l['’](?:obligation|emprunt)\s)+"
)
_CODE = re.compile(
    r"(?<![\w.,'’])(?:[A-Z]{2,5}(?:\.\d+){2,5}\b"
    r"|[A-Za-z0-9]+(?:(?:-\n?|[/_]|\.(?=\w*[A-Za-z]|\d{4}))[A-Za-z0-9]+){0,9}(?!\w))"
)
_EVENT_CODE = re.compile(r"[A-Z]{2}\d{2,6}(?:REDM|MCAL|LIQU|RD|MC|LQ)\d{4}")
_KEYWORD = re.compile(r"[A-Za-z]+/+")
_NO_CODE = re.compile(
    rf"\d{{1,4}}[-/]\d\d?"
    rf"|(?:{CURRENCY}|x)?\d+(?:\.\d+)?(?i:[kmxe]|mm|mn|mio|pct|er|ème|st|nd|rd|th)?{CURRENCY}?(?:/[A-Za-z]+)?"
)
_NAMES_A_CODE = {
    "reference",
    "own_reference",
    "your_reference",
    "market_reference",
    "related",
    "coaf",
    "corp",
    "file",
    "account",
}
_NAMES_A_VALUE = {
    "traded",
    "settle",
    "due_to_settle",
    "record",
    "ex",
    "pay_day",
    "value",
    "quantity",
    "nominal",
    "price",
    "amount",
}
_BESIDE = 120
_VOWELS_IN_A_WORD = 3
_FEWEST_DIGITS = 3
_DIGITS_IN_A_TICKET = 7
_MOST_DIGITS_IN_A_NUMBER = 9
_DIGITS_IN_A_T2S_REFERENCE = 16
_LONGEST_CODE = 40


def isins(unread: Unread) -> Iterator[Mention]:
    """One that is mistyped or spaced counts if it is called an ISIN. A wrong check digit is for the rules."""
    text = unread.text.replace("ISIN", "    ")
    for match in (*ISIN_IN_A_WORD.finditer(text), *_SPACED_ISIN.finditer(text)):
        code = re.sub(r"\W", "", match[0])
        is_named = "isin" in unread.passage.folded[max(0, match.start() - 12) : match.start()]
        if (is_isin(code) or is_named) if code == match[0] else (is_named and is_isin(code)):
            yield Mention(Shape.ISIN, *match.span(), (code,))


def ibans(unread: Unread) -> Iterator[Mention]:
    """Only the check digits tell where an IBAN ends and the next word starts."""
    for match in _IBAN.finditer(unread.text):
        start = match.start(1)
        spellings = {
            group.end(): re.sub(r"\W", "", match[1][: group.end()]) for group in re.finditer(r"\w+", match[1])
        }
        typed = _MISTYPED_IBAN.match(match[1])
        if end := next((end for end, spelling in spellings.items() if is_iban(spelling)), None):
            yield Mention(Shape.IBAN, start, start + end, (spellings[end],))
        elif typed and (" " in typed[0] or unread.named_by(start, reach=5) == "account"):
            yield Mention(Shape.IBAN, start, start + typed.end(), ("".join(typed[0].split()),))


def bics(unread: Unread) -> Iterator[Mention]:
    """In a message all in capitals, PROCEEDS has the shape of a BIC. Something more must show one."""
    accounts = [mention for mention in unread.taken if mention.shape is Shape.IBAN]
    for match in _BIC.finditer(unread.text):
        (start, end), code = match.span(1), match[1].replace(" ", "")
        if not is_bic(code) or unread.passage.concepts_in(start, start + 1):
            continue
        near = [
            str(iban.readings[0]) for iban in accounts if iban.start - _BESIDE < start < iban.end + _BESIDE
        ]
        shown = traits(beside_iban=near, country_of_iban=any(iban[:2] == code[4:6] for iban in near))
        is_evident = (
            code.endswith("XXX")
            or not code.isalpha()
            or "country_of_iban" in shown
            or (near and _ends_a_route(unread, start, end))
            or (
                re.search(r"[a-z]{3}", unread.text[max(0, start - 20) : start])
                and (near or _is_no_word(code))
            )
        )
        is_named = unread.named_by(start, reach=2) == "bic"
        if (is_named or is_evident) if code == match[1] else (is_named and is_evident):
            yield Mention(Shape.BIC, start, end, (code,), shown)


def bonds(unread: Unread) -> Iterator[Mention]:
    """A bond's name holds a rate and a date, which are neither a price nor a day of the claim."""
    for match in _BOND.finditer(unread.text):
        words = unread.passage.concepts_in(match.start(), match.start("terms"))
        start = words[-1].end if words and match[0].isupper() else match.start()
        name = _BEFORE_A_NAME.sub("", " ".join(unread.text[start : match.end()].split()))
        yield Mention(Shape.BOND, start, match.end(), (name,) if name[:1].isalpha() else ())


def codes(unread: Unread) -> Iterator[Mention]:
    """Letters and digits together, or digits that are too many for a number or are called a reference."""
    for match in _CODE.finditer(unread.text):
        start, end = match.span()
        if (keyword := _KEYWORD.match(match[0])) and _is_keyword(unread, start + keyword.end(), end):
            start += keyword.end()
        code = unread.text[start:end].replace("\n", "")
        has_decimals = re.match(r"[.,]\d", unread.text[end : end + 2])
        if len(code) <= _LONGEST_CODE and not has_decimals and _is_code(code, unread.named_by(start)):
            is_t2s = code.isdigit() and len(code) == _DIGITS_IN_A_T2S_REFERENCE
            yield Mention(
                Shape.CODE, start, end, (code,), traits(t2s=is_t2s, event_code=_EVENT_CODE.match(code))
            )


def _ends_a_route(unread: Unread, start: int, end: int) -> bool:
    """As the last word does in "VIA OUR CORRESPONDENT RHKBDEFF"."""
    before = {hit.label for hit in unread.passage.concepts_in(max(0, start - _BESIDE // 2), start)}
    code = unread.text[start:end]
    stands_out = _is_no_word(code) and (code[-1] == code[-2] or unread.text[end : end + 1] in f"\n{BREAK},.)")
    return stands_out and bool(before & {"intermediary", "beneficiary"})


def _is_no_word(code: str) -> bool:
    return sum(letter in "AEIOU" for letter in code) < _VOWELS_IN_A_WORD


def _is_keyword(unread: Unread, start: int, end: int) -> bool:
    """SWIFT writes QTY/450 and TD/03MAR27, but OST/2027/0193 is a reference whole."""
    concept = unread.named_by(start)
    return concept in _NAMES_A_CODE | _NAMES_A_VALUE or bool(
        concept and units.currencies(unread.text[start:end])
    )


def _is_code(code: str, concept: str | None) -> bool:
    if sum(map(str.isdigit, code)) < _FEWEST_DIGITS:
        return False
    if code.isdigit():
        is_a_ticket = concept == "trade" and len(code) >= _DIGITS_IN_A_TICKET and not code.endswith("000")
        return len(code) > _MOST_DIGITS_IN_A_NUMBER or concept in _NAMES_A_CODE or is_a_ticket
    return not (_NO_CODE.fullmatch(code) or any(day.end - day.start == len(code) for day in find_dates(code)))
