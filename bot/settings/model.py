"""Every setting, with its default. config/ostbot.example.toml explains each."""

from datetime import date, time
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveInt, ValidationInfo, field_validator, model_validator

from bot.rules.business_days import Calendar
from bot.rules.fails import NOTICE_2020_010, Tariff
from bot.rules.fraud import Counterparty
from bot.rules.fund_dates import RECORD_DATE_CUT_OFF
from bot.rules.merger import FRACTION_THRESHOLD
from bot.settings.chat import Chat
from bot.settings.mail import MailboxSettings, SmtpSettings
from bot.settings.rights import Rights
from bot.settings.slack import SlackSettings
from bot.settings.values import (
    Address,
    Amount,
    Bic,
    Domain,
    ExistingLocation,
    Iban,
    Location,
    Section,
    Words,
    beside_the_file,
)

_SQLITE = "sqlite:///"
_NO_ADDRESS = "ost@desk.example"

Minutes = Annotated[int, Field(ge=1, le=10_000)]
LeadDays = tuple[Annotated[int, Field(ge=0, le=60)], ...]


class DeskSettings(Section):
    name: Words = "OST"
    address: Address = _NO_ADDRESS
    language: Literal["en", "fr"] = "en"
    role: Literal["custodian", "agent"] = "custodian"
    bic: Bic | None = None
    iban: Iban | None = None
    account: Words | None = None
    team: tuple[Address, ...] = ()
    clients: tuple[Address, ...] = ()
    templates: ExistingLocation | None = None


class StorageSettings(Section):
    url: str = f"{_SQLITE}data/ostbot.db"
    retention_days: PositiveInt | None = None

    @field_validator("url")
    @classmethod
    def _supported(cls, url: str, info: ValidationInfo) -> str:
        if url.startswith(_SQLITE):
            return f"{_SQLITE}{beside_the_file(Path(url.removeprefix(_SQLITE)), info)}"
        if not url.startswith("postgresql+psycopg://"):
            raise ValueError("write sqlite:///PATH, or postgresql+psycopg://USER@HOST/DATABASE")
        return url


class FolderSettings(Section):
    inbox: Location = Path("data/inbox")
    sent: Location = Path("data/sent")
    drafts: Location = Path("data/drafts")
    dry_run: Location = Path("data/dry-run")


class RuleSettings(Section):
    closing_days: frozenset[date] = frozenset()
    opening_days: frozenset[date] = frozenset()
    fraction_threshold: Amount = FRACTION_THRESHOLD

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.closing_days, self.opening_days)


class LeadTimes(Section):
    """Business days ahead of each kind of date; 0 is the day itself, which is what any other kind gets."""

    vote_date: LeadDays = (5, 0)
    last_trading_date: LeadDays = (2, 0)
    record_date: LeadDays = (1, 0)
    payment_date: LeadDays = (0,)
    maturity_date: LeadDays = (2, 0)
    value_date: LeadDays = (0,)
    instruction_date: LeadDays = (0,)
    claim_date: LeadDays = (0,)
    market_deadline: LeadDays = (2, 0)
    buyer_protection_date: LeadDays = (1, 0)
    lap_deadline: LeadDays = (5, 0)
    notification_date: LeadDays = (1, 0)


class CutOffs(Section):
    """The time of day by which each kind of date must have been dealt with."""

    last_trading_date: time = time(12)
    record_date: time = RECORD_DATE_CUT_OFF
    payment_date: time = time(16)
    maturity_date: time = time(16)
    value_date: time = time(16)
    market_deadline: time = time(12)
    buyer_protection_date: time = time(18)
    mifid_report: time = time(18)


class ReminderSettings(Section):
    at: time = time(9)
    lead_days: LeadTimes = LeadTimes()
    cut_offs: CutOffs = CutOffs()
    escalate_minutes: Minutes = 120
    snooze_minutes: Minutes = 60
    digest: bool = True
    digest_at: time = time(8, 30)

    @model_validator(mode="after")
    def _ahead_of_every_cut_off(self) -> Self:
        if any(clock.tzinfo for clock in (self.at, self.digest_at, *dict(self.cut_offs).values())):
            raise ValueError('times are those of Paris, and take no offset: write "09:00"')
        for kind, cut_off in self.cut_offs:
            if self.at >= cut_off:
                raise ValueError(
                    f"set `at` before the {cut_off:%H:%M} cut-off of {kind}, or move that cut-off"
                )
        return self


class AcknowledgementSettings(Section):
    per_sender_hourly: PositiveInt = 100
    per_domain_hourly: PositiveInt = 500


class ApprovalSettings(Section):
    second_above: Amount = Decimal(10_000)


class MonitoringSettings(Section):
    host: Words = "127.0.0.1"
    port: Annotated[int, Field(ge=0, le=65535)] = 8710
    alert_after_minutes: Annotated[int, Field(ge=0, le=10_000)] = 5


class AgentSettings(Section):
    eses_code: Words | None = None
    contact: Words | None = None
    phone: Words | None = None
    euroclear: tuple[Address, ...] = ()


class BookSettings(Section):
    senders: tuple[Annotated[Words, AfterValidator(str.lower)], ...] = ()


class ClaimSettings(Section):
    chase_every_days: Annotated[int, Field(ge=1, le=60)] = 5


class CounterpartySettings(Section):
    name: Words
    domains: tuple[Domain, ...] = ()
    ibans: tuple[Iban, ...] = ()
    bics: tuple[Bic, ...] = ()
    address: Address | None = None


class Settings(Section):
    desk: DeskSettings = DeskSettings()
    storage: StorageSettings
    folders: FolderSettings
    rules: RuleSettings = RuleSettings()
    reminders: ReminderSettings = ReminderSettings()
    acknowledgements: AcknowledgementSettings = AcknowledgementSettings()
    mailbox: tuple[MailboxSettings, ...] = ()
    smtp: SmtpSettings | None = None
    slack: SlackSettings = SlackSettings()
    rights: Rights = Rights()
    approval: ApprovalSettings = ApprovalSettings()
    counterparty: tuple[CounterpartySettings, ...] = ()
    monitoring: MonitoringSettings = MonitoringSettings()
    agent: AgentSettings = AgentSettings()
    lch: Tariff = NOTICE_2020_010
    books: BookSettings = BookSettings()
    claims: ClaimSettings = ClaimSettings()
    columns: dict[str, tuple[Words, ...]] = Field(default_factory=dict)
    _is_dry_run: bool = False

    @field_validator("rights")
    @classmethod
    def _with_those_under_slack(cls, rights: Rights, info: ValidationInfo) -> Rights:
        """Two lists are never merged: whoever was struck off one would keep their rights through the other."""
        slack = info.data.get("slack", SlackSettings())
        older = slack.model_fields_set & Rights.model_fields.keys()
        if twice := older & rights.model_fields_set:
            raise ValueError(f"{min(twice)} is also set under [slack]; keep it under [rights] alone")
        return rights.model_copy(update={name: getattr(slack, name) for name in older})

    @field_validator("columns")
    @classmethod
    def _known_columns(cls, columns: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
        if not columns:
            return columns
        from bot.readers.books import COLUMN_FIELDS

        if unknown := columns.keys() - COLUMN_FIELDS:
            raise ValueError(
                f"no column is called {min(unknown)}; the names are {', '.join(sorted(COLUMN_FIELDS))}"
            )
        return columns

    def for_a_dry_run(self, folder: Path) -> Self:
        """The same desk, with a database of its own and no way out but files in that folder."""
        changes = {
            "storage": self.storage.model_copy(update={"url": f"{_SQLITE}{folder / 'ostbot.db'}"}),
            "folders": self.folders.model_copy(update={"sent": folder / "sent", "drafts": folder / "drafts"}),
            "slack": self.slack.model_copy(update={"channel": None}),
            "monitoring": self.monitoring.model_copy(update={"port": 0}),
            "smtp": None,
        }
        copy = self.model_copy(update=changes)
        copy._is_dry_run = True
        return copy

    @property
    def chat(self) -> Chat:
        """The desk's chat platform. This is the one place that says which it is."""
        return self.slack

    @property
    def is_dry_run(self) -> bool:
        return self._is_dry_run

    @cached_property
    def counterparties(self) -> list[Counterparty]:
        return [Counterparty(**dict(party)) for party in self.counterparty]

    @model_validator(mode="before")
    @classmethod
    def _default_paths_too_start_at_the_file(cls, sections: dict[str, object]) -> dict[str, object]:
        return {"storage": {}, "folders": {}, **sections}

    @model_validator(mode="after")
    def _real_mail_has_a_real_sender(self) -> Self:
        if self.smtp and self.desk.address == _NO_ADDRESS:
            raise ValueError('[smtp] needs a sender: add address = "ost@your-bank.example" under [desk]')
        return self
