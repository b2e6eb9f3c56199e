"""Fetching mails by UID, and telling the real ones from what stands in for them."""

from dataclasses import dataclass
from datetime import datetime

from imapclient import IMAPClient

from bot.desk.intake.receiving import Arrival
from bot.mail.stand_ins import NOT_RETRIEVED, problem_with
from bot.store.origin import Origin


@dataclass(frozen=True)
class Fetched:
    uid: int
    arrived_at: datetime | None
    arrival: Arrival
    problem: str | None


def fetch(client: IMAPClient, uids: list[int], mailbox: str, uid_validity: int) -> list[Fetched]:
    """In order, and without those that have been deleted."""
    answers = client.fetch(uids, ["INTERNALDATE", "BODY.PEEK[]"])
    withheld = _still_there(client, [uid for uid in uids if not answers.get(uid, {}).get(b"BODY[]")])
    mails = []
    for uid in sorted(uids):
        answer = answers.get(uid, {})
        if raw := answer.get(b"BODY[]"):
            problem = problem_with(raw)
        elif uid in withheld:
            raw, problem = f"{mailbox}: UID {uid}, UIDVALIDITY {uid_validity}\n".encode(), NOT_RETRIEVED
        else:
            continue
        arrived_at = answer.get(b"INTERNALDATE")
        origin = Origin(mailbox=mailbox, uid_validity=uid_validity, uid=uid, arrived_at=arrived_at)
        mails.append(Fetched(uid, arrived_at, Arrival(raw, f"mail-{uid}.eml", origin), problem))
    return mails


def _still_there(client: IMAPClient, uids: list[int]) -> list[int]:
    """Exchange may answer for a mail that it cannot convert just as for a deleted one: with nothing."""
    if not uids:
        return []
    client.noop()
    return list(client.search(["UID", ",".join(map(str, uids))]))
