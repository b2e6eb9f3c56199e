"""The Slack connection."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveInt, model_validator

from bot.settings.rights import Rights
from bot.settings.values import Port, SecretName, Words, shaped

ChannelId = Annotated[str, shaped(r"[CG][A-Z0-9]+", "a channel's id, such as C0123456789, and not its name")]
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


class SlackSettings(Rights):
    """With no `channel` Slack is off. Rights are accepted here too, as in 0.1: `Settings.rights` has them."""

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

    @model_validator(mode="after")
    def _a_connection_has_a_channel(self) -> Self:
        if not self.channel and self.model_fields_set - Rights.model_fields.keys():
            raise ValueError('add the channel that the cards go to, such as channel = "C0123456789"')
        return self

    @property
    def is_on(self) -> bool:
        return self.channel is not None

    def channel_for(self, kind: str) -> str | None:
        return next((channel for name, channel in self.channels.items() if name == kind), self.channel)
