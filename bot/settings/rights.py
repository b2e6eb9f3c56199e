"""Who may do what."""

from typing import Annotated

from pydantic import Field

from bot.settings.values import Section, shaped

MemberId = Annotated[str, shaped(r"[UW][A-Z0-9]+", "a Slack member id, such as U0123456789")]
OsUser = Annotated[str, shaped(r"os:\S+", 'an operating-system user, as "os:NAME"')]
Person = Annotated[
    str, shaped(r"[UW][A-Z0-9]+|os:\S+", 'a Slack member id, such as U0123456789, or "os:NAME"')
]


class Rights(Section):
    """The desk's operators and approvers, and which two names are one person."""

    operators: tuple[Person, ...] = ()
    approvers: tuple[Person, ...] = ()
    same_person: dict[OsUser, MemberId] = Field(default_factory=dict)

    def person(self, actor: str) -> str:
        """Give one name to a person who acts both from a terminal and in the chat."""
        return self.same_person.get(actor, actor)
