"""Who may act. Whatever the configuration does not allow is denied.

Until approvers are configured, the operating-system user may do everything, and nobody else may approve.
"""

from bot.errors import Refused
from bot.settings.slack import SlackSettings


def is_operator(people: SlackSettings, actor: str) -> bool:
    return _is_listed(people, actor, people.operators) or is_approver(people, actor)


def is_approver(people: SlackSettings, actor: str) -> bool:
    return _is_listed(people, actor, people.approvers) if people.approvers else actor.startswith("os:")


def require_operator(people: SlackSettings, actor: str) -> None:
    if not is_operator(people, actor):
        raise Refused("not-an-operator", actor=actor)


def require_approver(people: SlackSettings, actor: str) -> None:
    if not is_approver(people, actor):
        raise Refused("not-an-approver", actor=actor)


def _is_listed(people: SlackSettings, actor: str, listed: tuple[str, ...]) -> bool:
    return people.person(actor) in map(people.person, listed)
