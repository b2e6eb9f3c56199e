"""A portfolio transfer, decoded from the free texts of a confirmation, or from the same texts pasted."""

import re
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from bot.files.content import Part
from bot.readers.document import Document, Evidence, Kind
from bot.rules.books import Report, SettlementMessage, Trade
from bot.rules.findings import Finding, error
from bot.rules.forms import Direction
from bot.rules.identifiers import ISIN_AS_A_WORD, is_isin
from bot.rules.transfer import Transfer

# The practice itself spells the gap in several ways: "TP2015 NBEN", "TP2008__NBEN", "TP2015 STOPNBEN".
_COMMENT = re.compile(
    r"(?<![A-Z0-9])TP ?(?P<year>[0-9]{4})(?![0-9])[ _&]*(?P<stop>STOP)?[ _&]*(?P<owner>[NY]BEN)?"
)
_IS_MARKED = re.compile(r"COM/ ?TP ?[0-9]{4}|TP ?[0-9]{4}[ _&]*(?:STOP)?[ _&]*[NY]BEN")
# The comment comes first in its field, so "TELECOM/" is a client's name.
_PREFIX = re.compile(r"((?<![A-Z])COM|ROB|IBB|ADD|CBL|CBT)/")
_END_OF_VALUE = re.compile(r"[\n<\t]|:70[CE]:")
_LONGEST_PASTE = 5000


def read_pasted_transfer(part: Part) -> list[Document]:
    text = part.text
    if len(text) > _LONGEST_PASTE or not _IS_MARKED.search(text):
        return []
    decoder = _Decoder(part.name)
    isins = list(dict.fromkeys(filter(is_isin, ISIN_AS_A_WORD.findall(text))))
    isin = decoder.one("isin", [(isin, isin) for isin in isins])
    return [decoder.document(Transfer(isin=isin), text.splitlines())]


def transfer_in(document: Document) -> list[Document]:
    """A confirmation that carries a transfer's comment is a transfer too."""
    message = document.fields
    if not isinstance(message, SettlementMessage) or message.report is not Report.CONFIRMATION:
        return []
    if not any(map(_IS_MARKED.search, message.narratives)):
        return []
    sources = _sources(message.trade)
    known = Transfer(**{ours: getattr(message.trade, theirs) for ours, theirs in sources.items()})
    decoder = _Decoder(document.part)
    decoder.inherit(document, {f"trade.{theirs}": ours for ours, theirs in sources.items()})
    return [decoder.document(known, message.narratives)]


def _sources(trade: Trade) -> dict[str, str]:
    """The field of the trade that fills each field of the transfer."""
    sources = {
        "direction": "side",
        "trade_reference": "reference",
        "isin": "isin",
        "quantity": "quantity" if trade.quantity and not trade.settled_quantity else "settled_quantity",
        "settlement_date": "settled_on",
        "counterparty_bic": "counterparty_bic",
    }
    if trade.side is Direction.DELIVERY:
        sources |= {"from_nature": "nature", "to_nature": "counterparty_nature"}
    elif trade.side is Direction.RECEIPT:
        sources |= {"from_nature": "counterparty_nature", "to_nature": "nature"}
    return sources


class _Decoder:
    def __init__(self, part: str) -> None:
        self._part = part
        self._findings: list[Finding] = []
        self._evidence: dict[str, Evidence] = {}

    def inherit(self, message: Document, names: dict[str, str]) -> None:
        """The evidence and doubts of the fields that `names` renames, and the doubts about the whole message."""
        self._evidence |= {names[name]: found for name, found in message.evidence.items() if name in names}
        for finding in message.findings:
            if finding.field is None:
                self._findings.append(finding)
            elif finding.field in names:
                self._findings.append(finding.about(names[finding.field]))

    def document(self, known: Transfer, texts: Iterable[str]) -> Document:
        texts = list(texts)
        said: dict[str, list[str]] = {}
        for text in texts:
            _, *pieces = _PREFIX.split(text)
            for prefix, value in zip(pieces[::2], pieces[1::2], strict=True):
                said.setdefault(prefix, []).append(_END_OF_VALUE.split(value)[0].strip(" /;"))
        comments = [found for text in texts for found in _COMMENT.finditer(text)]
        accounts = [(prefix, value) for prefix in ("ROB", "IBB") for value in said.get(prefix, ())]
        cents, quality = (
            self._digits(field, said.get(prefix, []))
            for field, prefix in (("cost_price", "CBL"), ("cost_quality", "CBT"))
        )
        transfer = replace(
            known,
            comment=self.one(
                "comment", [(one, one) for one in said.get("COM") or [found[0] for found in comments]]
            ),
            year=self.one("year", [(int(found["year"]), found[0]) for found in comments]),
            stock_options=bool(
                self.one("stock_options", [(True, found[0]) for found in comments if found["stop"]])
            ),
            owner_change=self.one(
                "owner_change", [(found["owner"] == "YBEN", found[0]) for found in comments if found["owner"]]
            ),
            account_prefix=self.one("account_prefix", [(prefix, prefix) for prefix, _ in accounts[:1]]),
            rib=self.one(
                "rib",
                [
                    ("".join(value.split()).upper(), value)
                    for prefix, value in accounts
                    if prefix == accounts[0][0]
                ],
            ),
            client=self.one("client", [(value, value) for value in said.get("ADD", ())]),
            cost_price=None if cents is None else Decimal(f"{cents}E-2"),
            cost_quality=quality,
        )
        return Document(Kind.TRANSFER, self._part, transfer, self._evidence, self._findings)

    def one(self, field: str, readings: list[tuple[Any, str]]) -> Any:
        """The value that all the readings agree on."""
        values = list(dict.fromkeys(value for value, _ in readings))
        if len(values) > 1:
            self._findings.append(
                error("ambiguous-value", field=field, readings=[words for _, words in readings])
            )
        if len(values) != 1:
            return None
        self._evidence[field] = Evidence(readings[0][1], self._part)
        return values[0]

    def _digits(self, field: str, texts: list[str]) -> int | None:
        """With a point or a comma, there is no telling whether a price is in cents or in euros."""
        if wrong := [text for text in texts if not re.fullmatch(r"[0-9]{1,30}", text)]:
            self._findings.append(error("illegible-value", field=field, text=wrong[0]))
            return None
        value: int | None = self.one(field, [(int(text), text) for text in texts])
        return value
