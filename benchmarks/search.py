"""How long `/ost search` takes among 100,000 mails, on SQLite and on PostgreSQL. The goal is 200 ms.

Each mail has 120 words drawn by Zipf's law from 50,000, an amount, a reference and one of 2,000 ISINs. They are
written to the tables as the indexer would leave them. The time runs from the command's posting, by a loopback Slack,
to its answer's arrival there, with 20 hits and their excerpts. An argument gives another number of mails.
"""

import os
import random
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from itertools import accumulate, islice, product

from sqlalchemy import insert
from stdnum import isin

from benchmarks.rig import measured, scratch_office, seconds, spread
from bot.desk.unit_of_work import UnitOfWork
from bot.store import full_text
from bot.store.origin import Origin
from bot.store.states import InboxState, Outcome
from bot.store.tables import InboxItem, MailTerms, MailText, Message
from bot.store.terms import terms_of
from tests.support.office import OSTBOT, Office
from tests.support.postgres import Postgres
from tests.support.slack import Slack

RUNS = 20
BATCH = 1000
SYLLABLES = [consonant + vowel for consonant in "bcdfglmnprst" for vowel in "aeiou"]
WORDS = ["".join(syllables) for syllables in islice(product(SYLLABLES, repeat=3), 50_000)]
ZIPF = list(accumulate(1 / rank for rank in range(1, len(WORDS) + 1)))
ISINS = [(stem := f"FR00977{number:04}") + isin.calc_check_digit(stem) for number in range(2000)]
QUERIES = {
    "a word in every mail": "virement",
    "a rare word": WORDS[-1],
    "three common words": " ".join(WORDS[40:43]),
    "two common words that never meet": "odd even",
    "an ISIN": ISINS[7],
    "a reference in the oldest mail": "REF/2027/000001",
    "an amount, written another way": "1007.25",
    "the start of the 300 commonest words": "bab*",
    "nothing": "introuvable",
}
FINDS_NOTHING = {"odd even", "introuvable"}


def texts(count: int) -> Iterator[tuple[int, str]]:
    chance = random.Random(0)
    for number in range(1, count + 1):
        words = " ".join(chance.choices(WORDS, cum_weights=ZIPF, k=120))
        amount = f"{1000 + number:,}".replace(",", " ")
        figures = f"REF/2027/{number:06} sur {ISINS[number % len(ISINS)]} : {amount},25 EUR"
        yield number, f"{words}\nVirement {figures} ({'odd' if number % 2 else 'even'})"


def store(work: UnitOfWork, batch: dict[int, str], terms: dict[int, set[str]]) -> None:
    connection = work.session.connection()
    envelope = {"sender": "ost@nordhavn.example", "subject": "A word"}
    alike = {
        "name": "mail",
        "origin": Origin(),
        "received_at": work.now,
        "outcome": Outcome.UNRELATED,
        "envelope": envelope,
    }
    messages = [
        {**alike, "id": number, "fingerprint": str(number), "raw": text.encode()}
        for number, text in batch.items()
    ]
    connection.execute(insert(Message), messages)
    connection.execute(
        insert(InboxItem),
        [{"message_id": number, "state": InboxState.KEPT, "findings": []} for number in batch],
    )
    connection.execute(
        insert(MailText), [{"message_id": number, "text": text} for number, text in batch.items()]
    )
    full_text.store(connection, MailTerms, terms)


def fill(offices: list[Office], count: int) -> None:
    desks, mails = [office.desk() for office in offices], texts(count)
    while batch := dict(islice(mails, BATCH)):
        terms = {number: terms_of(text) for number, text in batch.items()}
        for desk in desks:
            with desk.work() as work:
                store(work, batch, terms)


def measure(name: str, office: Office) -> None:
    slack = Slack("http")
    slack.start()
    os.environ.update(slack.environment)
    office.configure(slack={**slack.settings, "operators": ["U01"], "channel": "C0DESK"})
    operator = slack.person("U01")
    with office.running():
        slack.wait_for_bot()
        for what, query in QUERIES.items():
            search = partial(operator.command, f"search {query}")
            timings = [seconds(search) for _ in range(RUNS)]
            assert ("A word" in search().words) != (query in FINDS_NOTHING), query
            print(f"{name}, {what}: {spread(timings)}", flush=True)
    slack.stop()
    print(f"{name}, in a fresh process: {measured([OSTBOT, 'search', ISINS[7], '--config', office.config])}")


def main() -> None:
    with ExitStack() as stack:
        postgres = stack.enter_context(Postgres.running())
        offices = {name: stack.enter_context(scratch_office()) for name in ("SQLite", "PostgreSQL")}
        offices["PostgreSQL"].configure(storage={"url": postgres.new_database()})
        fill(list(offices.values()), int(sys.argv[1]) if sys.argv[1:] else 100_000)
        for name, office in offices.items():
            measure(name, office)


if __name__ == "__main__":
    main()
