"""Who claims, and from whom: by the signature, the letterhead, the sender and the account to be credited."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bot.files.content import BODY, Line
from bot.readers.cues import Cues, fold
from bot.readers.form.words import abbreviates
from bot.readers.proposals import Evidence
from bot.readers.reclaim.names import has_legal_form, names_in, sounds_like_a_firm, telling_words
from bot.readers.reclaim.pointers import PLAIN, Pointer
from bot.readers.reclaim.prose.mentions import Shape
from bot.readers.reclaim.voices import Voice

_CLOSING, _COURTESY, _GREETING, _ADDRESSED, _SIGNED, _HOLDER, _SPEAKS = (
    Cues(f"claims.names.{key}")
    for key in ("closing", "courtesy", "greeting", "addressed", "signed", "holder", "speaks")
)
# What each place says for a name. The first of them that has it gives its spelling.
_PLACES = {"signature": 4, "letterhead": 3, "from": 4, "legal-notice": 4, "account-holder": 2, "sender": 2}
_ONLY_FIRMS = {"letterhead", "legal-notice"}
_FIRM_WORD = 3
_LEGAL_FORM = 2
_SENDERS_DOMAIN = 3
_ADDRESSED_TOO = 3
_NAMED_BANK = re.compile(r"\b(?:Banque|BANQUE) (?:d[eu]s? |DE |DU )?[A-ZÀ-Ý]\w+")
_SWIFT_FIELD = re.compile(r":\d\d[A-Z]?:")
_LINES_IN_A_HEAD = 14
_LINES_IN_A_SIGNATURE = 8
_WORDS_IN_A_SENTENCE = 12


@dataclass(frozen=True)
class _Naming:
    name: str
    place: str
    line: Line
    age: int

    @property
    def firm(self) -> str:
        """The same for the spellings of one name."""
        return telling_words(self.name)[0]

    def pointer(self, field: str, weight: int) -> Pointer:
        evidence = Evidence(self.name, self.line.where)
        return Pointer(
            field=field,
            words=self.name,
            evidence=evidence,
            proposer="parties",
            rule=self.place,
            weight=weight,
            readings=(self.name,),
        )


class Parties:
    """The firms that the claimant's messages name outside their sentences."""

    def __init__(self, voices: Sequence[Voice]) -> None:
        self._voices = [voice for voice in voices if voice.is_claimants]
        self._namings = [naming for voice in self._voices for naming in _namings(voice)]
        mentions = (mention for voice in self._voices for mention in voice.mentions)
        self._banks = {str(bic.readings[0])[:4].lower() for bic in mentions if bic.shape is Shape.BIC}

    def requestors(self) -> Iterator[Pointer]:
        """Each firm once, under its best spelling, weighed by all the places that name it."""
        by_firm: defaultdict[str, list[_Naming]] = defaultdict(list)
        for naming in self._namings:
            by_firm[naming.firm].append(naming)
        for namings in by_firm.values():
            own = [naming for naming in namings if naming.place in _PLACES]
            if own and (weight := self._weight(own)):
                is_addressed = len(own) < len(namings)
                yield min(own, key=_spelling_rank).pointer(
                    "requestor", weight - _ADDRESSED_TOO * is_addressed
                )

    def addressees(self, requestor: str) -> Iterator[Pointer]:
        """The firm in a letter's address, once the requestor is known to be another."""
        addressed = {
            naming.firm: naming
            for naming in reversed(self._namings)
            if naming.place == "address" and naming.firm not in telling_words(requestor)
        }
        # A wrong name here would have the claim disputed as another firm's.
        if len(addressed) == 1:
            yield addressed.popitem()[1].pointer("counterparty", PLAIN)

    def words_for_the_other_side(self, requestor: str) -> set[str]:
        """The telling words of any firm that is addressed, or any bank that is named, but the requestor."""
        names = [naming.name for naming in self._namings if naming.place not in _PLACES]
        names += [name for voice in self._voices for name in _NAMED_BANK.findall(voice.passage.text)]
        words = {word for name in names for word in telling_words(name)[:1]}
        return words - {*telling_words(requestor)} if requestor else set()

    def _weight(self, namings: list[_Naming]) -> int:
        """Nought unless something shows a firm: a name may be a person's, a team's or a mailbox's."""
        places, firm = {naming.place for naming in namings}, namings[0].firm
        is_firm = any(sounds_like_a_firm(naming.name) for naming in namings)
        is_domain = any(firm in voice.message.domain for voice in self._voices)
        if not (is_firm or places & _ONLY_FIRMS or (is_domain and places != {"sender"})):
            return 0
        return (
            sum(_PLACES[place] for place in places)
            + _FIRM_WORD * is_firm
            + _LEGAL_FORM * any(has_legal_form(naming.name) for naming in namings)
            + _SENDERS_DOMAIN * is_domain
            - (not self._has_a_bic(namings[0]))
        )

    def _has_a_bic(self, naming: _Naming) -> bool:
        """Whether one in the text abbreviates the name."""
        letters = re.sub(r"[^a-z]", "", fold(naming.name))
        return any(naming.firm.startswith(bank) or abbreviates(bank, letters) for bank in self._banks)


def _spelling_rank(naming: _Naming) -> tuple[object, ...]:
    place = list(_PLACES).index(naming.place)
    return (
        not sounds_like_a_firm(naming.name),
        naming.name.isupper(),
        naming.age,
        place,
        not has_legal_form(naming.name),
    )


def _namings(voice: Voice) -> Iterator[_Naming]:
    lines = [replace(line, text=text) for line in voice.passage.lines for text in line.text.splitlines()]
    placed = [
        *_in_the_head(lines, voice.message.domain if voice.message.part.name.endswith(BODY) else None),
        *_in_the_signature(lines),
        *_announced(lines),
    ]
    if voice.passage.narrative:
        # The head of a printed message is our own terminal's.
        placed = [(place, line) for place, line in placed if place != "letterhead"]
    sender = voice.message.author.partition("<")[0]
    placed.append(("sender", Line(sender, "From")))
    return (_Naming(name, place, line, voice.age) for place, line in placed for name in names_in(line.text))


def _in_the_head(lines: list[Line], domain: str | None) -> Iterator[tuple[str, Line]]:
    """Above the greeting, the first firm is the letterhead and the next the address, unless a label says which.

    A mail has a `domain`, and no letterhead unless it names the firm of that domain.
    """
    is_mail = domain is not None
    place, has_letterhead = "", False
    for line in lines[:_LINES_IN_A_HEAD]:
        if has_letterhead and _SWIFT_FIELD.match(line.text):
            return
        folded = fold(line.text)
        for label, cues in (("address", _ADDRESSED), ("from", _SIGNED)):
            if (opening := next(cues.find(folded), None)) and not opening.start():
                place, line = label, replace(line, text=line.text[opening.end() :])
        names = [
            name
            for name in names_in(line.text)
            if sounds_like_a_firm(name) or (line is lines[0] and not is_mail)
        ]
        if _GREETING.opens(folded):
            yield from (("greeting", replace(line, text=name)) for name in names)
            return
        if folded.endswith(".") and len(folded.split()) >= _WORDS_IN_A_SENTENCE and has_letterhead:
            return
        if names and len(folded.split()) < 2 * _WORDS_IN_A_SENTENCE:
            is_senders = domain is None or any(word in domain for word in telling_words(names[0]))
            is_letterhead = is_senders and not (place or has_letterhead)
            unlabelled = "letterhead" if is_letterhead else "greeting" if is_mail else "address"
            yield place or unlabelled, replace(line, text=names[0])
            place, has_letterhead = "", has_letterhead or is_letterhead


def _in_the_signature(lines: list[Line]) -> Iterator[tuple[str, Line]]:
    """After the last closing formula; failing one, in the last lines."""
    closings = [index for index, line in enumerate(lines) if _is_closing(fold(line.text))]
    start = closings[-1] if closings else max(len(lines) // 2, len(lines) - _LINES_IN_A_SIGNATURE)
    for line in lines[start : start + _LINES_IN_A_SIGNATURE + 1]:
        text = line.text
        for cues in (_CLOSING, _SIGNED):
            while opening := next(
                (found for found in cues.find(fold(text)) if not text[: found.start()].strip(" ,.-")), None
            ):
                text = text[opening.end() :]
        if not re.match(r"[^:]{1,30}:\s*\S", text):
            yield "signature", replace(line, text=text)


def _is_closing(folded: str) -> bool:
    words = next(_CLOSING.find(folded), None)
    is_formula = (
        words and not words.start() and not re.match(r" (?:de|d|for|to|pour)\b", folded[words.end() :])
    )
    return bool(is_formula and len(folded.split()) < _WORDS_IN_A_SENTENCE) or _COURTESY.in_(folded)


def _announced(lines: list[Line]) -> Iterator[tuple[str, Line]]:
    """As in "in the name of X", and "X is registered in England"."""
    for line, below in zip(lines, [*lines[1:], Line("", "")], strict=False):
        folded = fold(line.text)
        for words in _HOLDER.find(folded):
            rest = line.text[words.end() :].strip(" :") or below.text
            yield from (
                ("account-holder", replace(line, text=name))
                for name in list(names_in(rest.split(",")[0]))[:1]
            )
        for words in list(_SPEAKS.find(folded))[:1]:
            yield from (
                ("legal-notice", replace(line, text=name))
                for name in list(names_in(line.text[: words.start()]))[:1]
            )
