"""Portfolio transfers: free of payment, already matched, with their tax data in free text (MS-SETTL-FRANCO-02).

>>> comment(Transfer(year=2008, stock_options=True, owner_change=False))
'TP2008STOPNBEN'
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from bot.rules.findings import Finding, error, warning
from bot.rules.forms import Direction
from bot.rules.identifiers import is_bic, is_iban, is_isin
from bot.rules.spelling import ascii_capitals

LONGEST_COMMENT = 50
LONGEST_CLIENT = 101  # What is left of the four lines of field 70C, after the RIB and "ADD/".
_RIB = re.compile(r"[0-9]{10}[0-9A-Z]{11}[0-9]{2}")
_RIB_LETTERS = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "12345678912345678923456789")
_ROUTES = frozenset(
    {("000", "000"), ("001", "001"), ("000", "009"), ("001", "009"), ("009", "000"), ("009", "001")}
)
_QUALITIES = range(4)
_YEARS = range(1900, 2200)


@dataclass(frozen=True, kw_only=True)
class Transfer:
    """`account_prefix` is ROB or IBB, and `rib` what follows it. `cost_price` is in euros."""

    direction: Direction | None = None
    trade_reference: str | None = None
    isin: str | None = None
    quantity: Decimal | None = None
    settlement_date: date | None = None
    counterparty_bic: str | None = None
    year: int | None = None
    stock_options: bool = False
    owner_change: bool | None = None
    comment: str | None = None
    account_prefix: str | None = None
    rib: str | None = None
    client: str | None = None
    cost_price: Decimal | None = None
    cost_quality: int | None = None
    from_nature: str | None = None
    to_nature: str | None = None
    sub_account: str = "L10"


def comment(transfer: Transfer) -> str | None:
    if transfer.year is None or transfer.owner_change is None:
        return None
    origin = "STOP" if transfer.stock_options else " " * 4
    return f"TP{transfer.year}{origin}{'YBEN' if transfer.owner_change else 'NBEN'}"


def processing_details(transfer: Transfer) -> list[str]:
    """For field 70E SPRO, or SttlmInstrPrcgAddtlDtls.

    >>> processing_details(Transfer(year=2015, owner_change=False, cost_price=Decimal("123.40"), cost_quality=1))
    ['COM/TP2015    NBEN', 'CBL/12340', 'CBT/1']
    """
    cents = None if transfer.cost_price is None else int(transfer.cost_price.scaleb(2))
    parts = {"COM": comment(transfer), "CBL": cents, "CBT": transfer.cost_quality}
    return [f"{prefix}/{value}" for prefix, value in parts.items() if value is not None]


def contact_details(transfer: Transfer) -> list[str]:
    """For field 70C PACO, or PtyCtctDtls. A French IBAN is sent as the RIB in it, which is what receivers expect."""
    rib = transfer.rib or ""
    rib = rib[4:] if rib.startswith("FR") and is_iban(rib) else rib
    parts = {"IBB" if is_iban(rib) else "ROB": rib, "ADD": swift_text(transfer.client or "")}
    return [f"{prefix}/{value}" for prefix, value in parts.items() if value]


def account(nature: str | None, sub_account: str) -> str:
    """In ESES's own format."""
    return f"{nature or '000'}/{sub_account}/0"


def is_rib(text: str) -> bool:
    """
    >>> is_rib("99999000010000048151691"), is_rib("99999000010000048151692")
    (True, False)
    """
    return bool(_RIB.fullmatch(text)) and int(text.translate(_RIB_LETTERS)) % 97 == 0


def swift_text(text: str) -> str:
    """Capitals in SWIFT's character set, less the slash and the colon, which would start a new field.

    >>> swift_text("Société Civile d’Œuvres & Cie")
    "SOCIETE CIVILE D'OEUVRES + CIE"
    """
    bare = ascii_capitals(text).replace("&", "+")
    return " ".join(re.sub(r"[^A-Z0-9.,()'+?-]", " ", bare).split())


def check(transfer: Transfer) -> list[Finding]:
    return [*_check_comment(transfer), *_check_account(transfer), *_check_figures(transfer)]


def _check_comment(transfer: Transfer) -> Iterator[Finding]:
    if transfer.year not in _YEARS:
        yield error("missing-field" if transfer.year is None else "out-of-range", field="year")
    if transfer.owner_change is None:
        yield error("missing-field", field="owner_change")
    if transfer.comment and len(transfer.comment) > LONGEST_COMMENT:
        yield warning("too-long", field="comment", most=LONGEST_COMMENT)
    if len(swift_text(transfer.client or "")) > LONGEST_CLIENT:
        yield error("too-long", field="client", most=LONGEST_CLIENT)


def _check_account(transfer: Transfer) -> Iterator[Finding]:
    rib = transfer.rib
    if rib and not is_rib(rib) and not (is_iban(rib) and transfer.account_prefix != "ROB"):
        yield error("invalid-rib", field="rib", value=rib, length=len(rib))
    if transfer.account_prefix == "IBB" or (rib and is_iban(rib) and not rib.startswith("FR")):
        yield warning("not-rob", field="account_prefix")
    route = (transfer.from_nature, transfer.to_nature)
    if None not in route and route not in _ROUTES:
        yield error("natures-not-allowed", field="to_nature", source=route[0], target=route[1])
    if transfer.counterparty_bic and not is_bic(transfer.counterparty_bic):
        yield error("invalid-bic", field="counterparty_bic", value=transfer.counterparty_bic)


def _check_figures(transfer: Transfer) -> Iterator[Finding]:
    if transfer.isin and not is_isin(transfer.isin):
        yield error("invalid-isin", field="isin", value=transfer.isin)
    if transfer.cost_price is not None and transfer.cost_price.scaleb(2) % 1:
        yield error("not-whole-cents", field="cost_price", value=transfer.cost_price)
    if transfer.cost_quality not in (None, *_QUALITIES):
        yield error("out-of-range", field="cost_quality")
    elif (transfer.cost_price is None) != (transfer.cost_quality is None) and transfer.cost_quality != 0:
        yield warning(
            "missing-field", field="cost_quality" if transfer.cost_quality is None else "cost_price"
        )
