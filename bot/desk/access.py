"""Who may act. Whatever the configuration does not allow is denied.

Until approvers are configured, the operating-system user may do everything, and nobody else may approve.
"""

from bot.errors import Refused
from bot.settings.rights import Rights


def is_operator(rights: Rights, actor: str) -> bool:
    """Tell whether the actor may work on cases. Every approver may."""
    return _is_listed(rights, actor, rights.operators) or is_approver(rights, actor)


def is_approver(rights: Rights, actor: str) -> bool:
    """Tell whether the actor may approve and overrule."""
    return _is_listed(rights, actor, rights.approvers) if rights.approvers else actor.startswith("os:")


def require_operator(rights: Rights, actor: str) -> None:
    """Refuse anyone who is not an operator."""
    if not is_operator(rights, actor):
        raise Refused("not-an-operator", actor=actor)


def require_approver(rights: Rights, actor: str) -> None:
    """Refuse anyone who is not an approver."""
    if not is_approver(rights, actor):
        raise Refused("not-an-approver", actor=actor)


def _is_listed(rights: Rights, actor: str, listed: tuple[str, ...]) -> bool:
    return rights.person(actor) in map(rights.person, listed)
