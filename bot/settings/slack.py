"""The Slack connection, and who may do what."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveInt, model_validator

from bot.settings.values import Port, SecretName, Section, Words, shaped

ChannelId = Annotated[str, shaped(r"[CG][A-Z0-9]+", "a channel's id, such as C0123456789, and not its name")]
MemberId = Annotated[str, shaped(r"[UW][A-Z0-9]+", "a Slack member id, such as U0123456789")]
OsUser = Annotated[str, shaped(r"os:\S+", 'an operating-system user, as "os:NAME"')]
Person = Annotated[
    str, shaped(r"[UW][A-Z0-9]+|os:\S+", 'a Slack member id, such as U0123456789, or "os:NAME"')
]
BaseUrl = Annotated[
    str,
    shaped(
        r"https://\S+|http://(127\.0\.0\.1|localhost)(:\d+)?(/\S*)?",
        "an https address: the token is sent to it",
    ),
    AfterValidator(lambda url: url.rstrip("/") + "/"),
]
AlertKind = Literal[
    "vote_date",
    "last_trading_date",
    "record_date",
    "payment_date",
    "maturity_date",
    "value_date",
    "instruction_date",
    "claim_date",
    "market_deadline",
    "buyer_protection_date",
    "lap_deadline",
    "form_date",
    "mifid_report",
    "notification_date",
    "delivery_date",
    "note",
    "digest",
]


class SlackSettings(Section):
    """With no `channel` Slack is off, and only the rights apply."""

    channel: ChannelId | None = None
    watch: tuple[ChannelId, ...] = ()
    channels: dict[AlertKind, ChannelId] = Field(default_factory=dict)
    mode: Literal["socket", "http"] = "socket"
    host: Words = "127.0.0.1"
    port: Port = 3000
    bot_token_env: SecretName = "SLACK_BOT_TOKEN"
    app_token_env: SecretName = "SLACK_APP_TOKEN"
    signing_secret_env: SecretName = "SLACK_SIGNING_SECRET"
    base_url: BaseUrl = "https://slack.com/api/"
    file_host: Words = "files.slack.com"
    posts_per_second: PositiveInt = 1
    operators: tuple[Person, ...] = ()
    approvers: tuple[Person, ...] = ()
    same_person: dict[OsUser, MemberId] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _a_connection_has_a_channel(self) -> Self:
        if not self.channel and self.model_fields_set - {"operators", "approvers", "same_person"}:
            raise ValueError('add the channel that the cards go to, such as channel = "C0123456789"')
        return self

    def channel_for(self, kind: str) -> str | None:
        return next((channel for one, channel in self.channels.items() if one == kind), self.channel)

    def person(self, actor: str) -> str:
        """One name for a person who has both a terminal and Slack."""
        return self.same_person.get(actor, actor)
