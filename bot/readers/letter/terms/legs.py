"""The terms of each share class: its ratio, values, decimals and price."""

from dataclasses import replace

from bot.readers.letter.analysis import Letter
from bot.readers.letter.event.wording import EventType
from bot.readers.letter.funds.pairing import Pair
from bot.readers.letter.scoring import Scorer, both, pooled
from bot.readers.letter.settling import LIKELY, PLAUSIBLE, proposal, settle
from bot.readers.letter.terms import checks
from bot.readers.letter.terms.proposer import Terms
from bot.readers.letter.terms.scope import Scope
from bot.readers.letter.terms.statements import Statement, Term
from bot.readers.letter.terms.tone import Tones
from bot.readers.proposals import Proposal
from bot.readers.verifier import Verifier
from bot.rules.findings import warning

APPLIES = "applies"
SCOPE = Scorer("scope")


class LegTerms:
    """A letter's terms, shared out between all its pairs."""

    def __init__(self, letter: Letter, event_type: EventType, pairs: list[Pair]) -> None:
        self._event_type = event_type
        self._terms = Terms(letter, event_type)
        self._plausible = [statement for statement in self._terms.scored() if statement.weight >= PLAUSIBLE]
        self._of_pair = self._shared_out(letter, pairs)
        given = {(statement.passage, statement.at) for own in self._of_pair.values() for statement in own}
        self._unshared = {
            statement.term: statement
            for statement in reversed(self._plausible)
            if statement.term in (Term.RATIO, Term.PRICE) and statement.weight >= LIKELY
            if (statement.passage, statement.at) not in given
        }

    def settle(self, verifier: Verifier, leg: str, pair: Pair, tones: Tones) -> None:
        """The ratio first: it then chooses between the values, and finds those that no word points at."""
        own = [statement for statement in self._of_pair[pair] if not tones.only_settles_a_fraction(statement)]
        stated = {term: [statement for statement in own if statement.term is term] for term in Term}
        for term, statements in stated.items():
            _hear(verifier, f"{leg}.{term}", statements, tones)
        checks.keep_those_that_agree(verifier, leg)
        if ratio := settle(verifier, f"{leg}.ratio"):
            tones.settle(
                verifier, leg, [statement for statement in stated[Term.RATIO] if ratio in statement.values]
            )
            if self._event_type is EventType.MERGER:
                checks.find_the_values(verifier, leg, self._terms.figures)
        for term in (Term.OLD_NAV, Term.NEW_NAV, Term.DECIMALS, Term.PRICE):
            settle(verifier, f"{leg}.{term}")
        _settle_the_unit_of_price(verifier, leg, stated[Term.PRICE])
        checks.check_the_ratio(verifier, leg)
        for term, statement in self._unshared.items():
            if not stated[term]:
                details = {"value": statement.values[0], "text": statement.passage.quote}
                verifier.findings.append(warning("uncertain-value", field=f"{leg}.{term}", **details))

    def report_without_a_leg(self, verifier: Verifier) -> None:
        """A leg needs its old ISIN. Without one, a person is shown where the letter gives its terms."""
        for statement in list(self._unshared.values())[:1]:
            verifier.findings.append(
                warning("terms-without-isin", field="legs", text=statement.passage.quote)
            )

    def propose_a_currency(self) -> list[Proposal]:
        """That of the amounts, if they agree on one."""
        currencies = {statement.currency: statement for statement in self._plausible if statement.currency}
        return [
            proposal("currency", currency, statement.words, statement.passage, "of every amount")
            for currency, statement in currencies.items()
            if len(currencies) == 1
        ]

    def _shared_out(self, letter: Letter, pairs: list[Pair]) -> dict[Pair, list[Statement]]:
        """Each pair's statements, weighed by the odds that they are both such a term, and that pair's."""
        if len(pairs) < 2:
            return dict.fromkeys(pairs, self._plausible)
        probable = [statement for statement in self._plausible if statement.weight > 0]
        scope = Scope(letter, self._event_type, pairs, probable)
        shared: dict[Pair, list[Statement]] = {pair: [] for pair in pairs}
        for statement in self._plausible:
            for alike, clues in scope.clues(statement):
                if (weight := both(statement.weight, SCOPE.score(APPLIES, clues))) >= PLAUSIBLE:
                    for pair in alike:
                        shared[pair].append(replace(statement, weight=weight))
        return shared


def _hear(verifier: Verifier, field: str, statements: list[Statement], tones: Tones) -> None:
    """A value weighs what all its statements do. A firm one puts every illustration aside."""
    firm = set()
    for value in dict.fromkeys(value for statement in statements for value in statement.values):
        same = [statement for statement in statements if value in statement.values]
        best = max(same, key=lambda statement: (not tones.is_an_illustration(statement), statement.weight))
        weight = pooled(statement.weight for statement in same)
        verifier.hear(
            [proposal(field, value, best.words or best.passage.text, best.passage, best.rule, weight)]
        )
        if best.weight >= LIKELY and not tones.is_an_illustration(best):
            firm.add(value)
    verifier.reject(field, "only-an-illustration", lambda candidate: firm and candidate.value not in firm)


def _settle_the_unit_of_price(verifier: Verifier, leg: str, prices: list[Statement]) -> None:
    price, field = verifier.values.get(f"{leg}.price"), f"{leg}.price_in_percent"
    for statement in prices:
        if statement.is_percent and price in statement.values:
            verifier.hear([proposal(field, True, statement.words, statement.passage, "a percentage")])
    verifier.settle(field)
