"""What the documents state. A value that a document does not state is None."""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction


class Direction(StrEnum):
    """The requestor's side of the trade: it delivers when it is the seller."""

    DELIVERY = "delivery"
    RECEIPT = "receipt"


@dataclass(frozen=True, kw_only=True)
class Reclaim:
    """The transfer request that follows a transformation in cash (transformations, appendix 3)."""

    requestor: str | None = None
    requestor_account: str | None = None
    counterparty: str | None = None
    counterparty_account: str | None = None
    event_type: str | None = None
    isin: str | None = None
    security_name: str | None = None
    ex_date: date | None = None
    payment_date: date | None = None
    record_date: date | None = None
    coaf: str | None = None
    event_price: Decimal | None = None
    price_in_percent: bool = False
    trade_date: date | None = None
    trade_amount: Decimal | None = None
    direction: Direction | None = None
    intended_settlement_date: date | None = None
    quantity: Decimal | None = None
    trade_reference: str | None = None
    opt_out: bool | None = None
    currency: str | None = None
    claimed_amount: Decimal | None = None
    value_date: date | None = None
    intermediary_bank: str | None = None
    intermediary_bic: str | None = None
    beneficiary_bank: str | None = None
    beneficiary_bic: str | None = None
    iban: str | None = None


class Status(StrEnum):
    ACTIVE = "active"
    CANCELLED = "cancelled"


class Source(StrEnum):
    """Who speaks in a notice, from the least authority to the most."""

    LETTER = "letter"
    CA_FORM = "ca-form"
    MESSAGE = "message"


class Function(StrEnum):
    CREATION = "creation"
    UPDATE = "update"
    WITHDRAWAL = "withdrawal"


@dataclass(frozen=True, kw_only=True)
class Proceed:
    """A further security that an old unit gives, beside its leg's own."""

    new_isin: str | None = None
    ratio: Fraction | None = None
    fraction_price: Decimal | None = None


@dataclass(frozen=True, kw_only=True)
class Leg:
    """What becomes of one share class; in an event with options, by default.

    `ratio` is the total of new units for one old unit. `multiple` is set for the ratio-compliant method: only
    multiples of that many old units convert. `price` is cash for each old unit, alone or as a soulte.
    `withdrawn` says that the event is off for this class, and goes on for the others.
    """

    old_isin: str | None = None
    new_isin: str | None = None
    ratio: Fraction | None = None
    indicative: bool | None = None
    old_nav: Decimal | None = None
    new_nav: Decimal | None = None
    decimals: int | None = None
    price: Decimal | None = None
    price_in_percent: bool | None = None
    multiple: Decimal | None = None
    fraction_price: Decimal | None = None
    other_proceeds: tuple[Proceed, ...] | None = None
    withdrawn: bool | None = None

    @property
    def keeps_its_isin(self) -> bool:
        """It names no new security: the event pays cash, or units of the same one."""
        return self.new_isin in (None, self.old_isin)


@dataclass(frozen=True, kw_only=True)
class Option:
    """One of the choices that an event offers. `code` is ISO's: SECU, CASH, NOAC..."""

    number: str
    code: str | None = None
    is_default: bool = False
    terms: Leg


@dataclass(frozen=True, kw_only=True)
class Notice:
    """The announcement of an event: a fund's letter (LAP), a paying agent's CA-Form, an MT564 or a seev.031.

    `fractions` is ISO's code for what becomes of them: DIST, CINL, RDDN... `registered` is true when the new
    security is essentially registered. `options` is set only where there is a choice. `last_trading_time` is the
    cut-off on the last day for orders, in Paris. A `conditional` event takes place only if a vote approves it.
    """

    source: Source = Source.LETTER
    event_type: str | None = None
    status: Status = Status.ACTIVE
    function: Function | None = None
    definitive: bool | None = None
    coaf: str | None = None
    corp: str | None = None
    security_name: str | None = None
    issued_on: date | None = None
    payment_date: date | None = None
    nav_date: date | None = None
    ex_date: date | None = None
    record_date: date | None = None
    last_trading_date: date | None = None
    last_trading_time: time | None = None
    free_exit_until: date | None = None
    vote_date: date | None = None
    conditional: bool = False
    settlement_cycle: int | None = None
    currency: str | None = None
    onel: bool | None = None
    fractions: str | None = None
    closure: bool | None = None
    csd_transforms: bool | None = None
    registered: bool | None = None
    market_deadline: date | None = None
    options: tuple[Option, ...] | None = None
    legs: tuple[Leg, ...] = ()
