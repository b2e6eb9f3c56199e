"""Trying each connection and template, as `ostbot doctor` does. Nothing is sent."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Literal

from bot.desk.outbox.transport import Rejected, Unreachable
from bot.desk.unit_of_work import Desk
from bot.errors import SettingsError
from bot.mail.drafts_folder import drafts_folder
from bot.mail.imap import Link
from bot.mail.smtp import SmtpTransport
from bot.service.rehearsal import rehearse_templates, unknown_variables
from bot.settings import Settings
from bot.settings.mail import MailboxSettings, SmtpSettings
from bot.settings.values import secret
from bot.writers.texts import LANGUAGES, texts_in


@dataclass(frozen=True)
class Check:
    name: str
    outcome: Literal["ok", "advice", "failed"]
    detail: str = ""


def examine(settings: Settings) -> Iterator[Check]:
    trials: dict[str, Callable[[], object]] = {"storage": lambda: Desk(settings).close()}
    trials |= {f"mailbox {mailbox.key}": partial(_mailbox, mailbox) for mailbox in settings.mailbox}
    if settings.smtp:
        trials["smtp"] = partial(_smtp, settings.smtp, settings)
    if not settings.mailbox or not settings.smtp:
        trials["folders"] = partial(_folders, settings)
    if settings.slack.channel:
        trials["slack"] = partial(_slack, settings)
    trials["templates"] = partial(_templates, settings)
    checks = {name: _tried(name, trial) for name, trial in trials.items()}
    yield from checks.values()
    texts, overrides = texts_in(settings.desk.language), settings.desk.templates
    if overrides and checks["templates"].outcome == "ok" and (names := unknown_variables(overrides)):
        yield Check("variables", "advice", texts.say("advice.variables", names=names))
    yield from (Check(name, "advice", texts.say(f"advice.{name}")) for name in _advice(settings))


def _tried(name: str, trial: Callable[[], object]) -> Check:
    try:
        trial()
    except (SettingsError, Unreachable, Rejected) as fault:
        return Check(name, "failed", str(fault))
    return Check(name, "ok")


def _mailbox(mailbox: MailboxSettings) -> None:
    with closing(Link(mailbox)) as link, link.client() as client:
        client.select_folder(mailbox.folder, readonly=True)
        drafts_folder(client, mailbox)


def _smtp(smtp: SmtpSettings, settings: Settings) -> None:
    SmtpTransport(smtp, settings.desk).try_out()


def _folders(settings: Settings) -> None:
    for name in ("inbox", "sent", "drafts"):
        folder = getattr(settings.folders, name)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as fault:
            raise SettingsError(
                f"folders.{name}: {folder}: {fault.strerror}; choose one that the bot can write to"
            ) from fault


def _slack(settings: Settings) -> None:
    from bot.slack.api import client_for, faults_sorted

    slack = settings.slack
    client = client_for(slack)
    for channel in filter(None, dict.fromkeys([slack.channel, *slack.watch, *slack.channels.values()])):
        with faults_sorted(slack, channel):
            client.conversations_history(channel=channel, limit=1)
    if slack.mode == "http":
        secret(slack.signing_secret_env, "slack.signing_secret_env")
    else:
        with faults_sorted(slack.model_copy(update={"bot_token_env": slack.app_token_env})):
            client.apps_connections_open(app_token=secret(slack.app_token_env, "slack.app_token_env"))


def _templates(settings: Settings) -> None:
    for language in LANGUAGES:
        texts_in(language, settings.desk.templates).compile_all()
    rehearse_templates(settings)


def _advice(settings: Settings) -> Iterator[str]:
    rights, has_chat = settings.rights, settings.chat.is_on
    gaps = {
        "tesseract": shutil.which("tesseract") is None,
        "team": not settings.desk.team and not has_chat,
        "counterparties": not settings.counterparty,
        "approvers": len(set(map(rights.person, rights.approvers))) < 2,
        "same-person": has_chat
        and any(name.startswith("os:") and name not in rights.same_person for name in rights.approvers),
        "bank-details": not settings.desk.bic or not settings.desk.iban,
    }
    return (name for name, is_there in gaps.items() if is_there)
