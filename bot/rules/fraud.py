"""Signs that a claim is an attempt to divert a payment."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher

from bot.rules.addresses import domain_of
from bot.rules.findings import Finding, warning

SIGNS = frozenset(
    {
        "unknown-sender",
        "look-alike-domain",
        "reply-to-elsewhere",
        "dmarc-failed",
        "new-iban",
        "unknown-requestor",
        "requestor-differs",
    }
)
# Letters and digits that pass for one another at a glance, Cyrillic ones included.
_TWINS = str.maketrans("015iаеорсухіѕ", "olslaeopcyxls")
_ALIKE = 0.85


@dataclass(frozen=True)
class Counterparty:
    name: str
    domains: tuple[str, ...] = ()
    ibans: tuple[str, ...] = ()
    bics: tuple[str, ...] = ()
    address: str | None = None

    def owns(self, address: str) -> bool:
        return any(f".{domain_of(address)}".endswith(f".{domain}") for domain in self.domains)


def identify(known: Sequence[Counterparty], sender: str | None, name: str | None) -> Counterparty | None:
    """By the mail's sender where there is one: anyone can write any name on a form."""
    if sender:
        return next((party for party in known if party.owns(sender)), None)
    return next((party for party in known if name and same_name(party.name, name)), None)


def same_name(one: str, other: str) -> bool:
    """
    >>> same_name("Crédit des Cévennes", "CREDIT DES CEVENNES")
    True
    """
    return _letters(one) == _letters(other)


def check_party(
    known: Sequence[Counterparty], sender: str | None, requestor: str | None, iban: str | None
) -> Iterator[Finding]:
    """With no counterparty listed there is nothing to compare with, and nothing is found."""
    party = identify(known, sender, requestor)
    if known and party is None:
        yield _stranger(known, sender) if sender else warning("unknown-requestor", name=requestor)
        party = identify(known, None, requestor)
    elif party and (named := identify(known, None, requestor)) not in (None, party):
        yield warning("requestor-differs", sender=sender, party=party.name, name=named and named.name)
    if party and iban and iban not in party.ibans:
        yield warning("new-iban", iban=iban, party=party.name)


def check_reply_to(known: Sequence[Counterparty], sender: str, reply_to: Sequence[str]) -> Iterator[Finding]:
    party = identify(known, sender, None)
    for address in reply_to:
        if domain_of(address) != domain_of(sender) and not (party and party.owns(address)):
            yield warning("reply-to-elsewhere", sender=sender, reply_to=address)
            return


def dmarc_result(headers: Sequence[str], server: str) -> str:
    """The verdict of our own mail server. Any header below its own is the sender's to forge.

    Exchange gives no server id: "topmost" trusts the first header.

    >>> dmarc_result(["mx.example; spf=pass (dmarc=pass); dmarc=fail", "x; dmarc=pass"], "mx.example")
    'fail'
    """
    for header in headers:
        clauses = [clause.strip().lower() for clause in re.sub(r'\([^()]*\)|"[^"]*"', "", header).split(";")]
        if server == "topmost" or clauses[0].split()[:1] == [server.lower()]:
            verdicts = [found[1] for clause in clauses if (found := re.match(r"dmarc\s*=\s*(\w+)", clause))]
            return next(
                (verdict for verdict in verdicts if verdict != "pass"), "pass" if verdicts else "none"
            )
    return "none"


def looks_like(domain: str, genuine: str) -> bool:
    """
    >>> [looks_like(one, "nordhavn.example") for one in ("n0rdhavn.example", "nordhavn.co", "sud.example")]
    [True, True, False]
    """
    name, genuine_name = (_skeleton(one.rpartition(".")[0]) for one in (domain, genuine))
    embeds = len(genuine_name) > 3 and genuine_name in name
    return embeds or SequenceMatcher(None, name, genuine_name).ratio() >= _ALIKE


def _stranger(known: Sequence[Counterparty], sender: str) -> Finding:
    for party in known:
        for genuine in party.domains:
            if looks_like(domain_of(sender), genuine):
                return warning("look-alike-domain", sender=sender, genuine=genuine, party=party.name)
    return warning("unknown-sender", sender=sender)


def _skeleton(name: str) -> str:
    with suppress(UnicodeError):
        name = name.encode("ascii").decode("idna")
    return _letters(name).translate(_TWINS).replace("rn", "m").replace("vv", "w")


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))
