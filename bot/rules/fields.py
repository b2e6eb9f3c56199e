"""The fields of a document by name. A leg's are named by their path, as in "legs.0.ratio"."""

from collections.abc import Iterator, Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from bot.rules.books import Trade
from bot.rules.election import Deposit
from bot.rules.fails import Fail
from bot.rules.forms import Leg, Notice, Reclaim
from bot.rules.setup import Setup
from bot.rules.transfer import Transfer

_ABOUT_THE_NOTICE = frozenset({"source", "function", "issued_on"})
_TAKEN_WHOLE = frozenset({"choices", "associations"})
# No document says that an event depends on no vote: false is only the default.
_STATED_IF_TRUE = frozenset({"conditional"})


@cache
def field_types(form: type) -> dict[str, type]:
    """The type of each field of a form, whether or not it may be empty."""
    return {
        name: get_origin(kind) or kind
        for name, hint in get_type_hints(form).items()
        for kind in (get_args(hint) if isinstance(hint, UnionType) else [hint])
        if kind is not NoneType
    }


FORMS = (Trade, Fail, Transfer, Deposit, Setup, Reclaim, Notice, Leg)
_TYPES = {name: kind for form in FORMS for name, kind in field_types(form).items()}


def type_of(path: str, form: type | None = None) -> type:
    """The type of a field in this form, or else in any of the `FORMS`.

    >>> type_of("legs.0.ratio")
    <class 'fractions.Fraction'>
    """
    name = path.rpartition(".")[2]
    return (field_types(form) if form else {}).get(name) or _TYPES.get(name, str)


def stated(fields: Mapping[Any, Any]) -> Iterator[tuple[str, Any]]:
    """The path and value of each plain field that has one.

    >>> list(stated({"coaf": None, "onel": False, "conditional": False, "legs": [{"ratio": "2"}]}))
    [('onel', False), ('legs.0.ratio', '2')]
    """
    for name, value in fields.items():
        inner = dict(enumerate(value)) if isinstance(value, list) else value
        if isinstance(inner, Mapping) and not (name in _TAKEN_WHOLE and all(map(_is_text, inner.values()))):
            yield from ((f"{name}.{path}", one) for path, one in stated(inner))
        elif value is not None and (value or name not in _STATED_IF_TRUE):
            yield str(name), value


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def changes(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[tuple[str, Any, Any]]:
    """The path, old value and new value of each plain field that differs, bar those about the notice itself.

    >>> changes({"onel": False, "issued_on": "2027-02-04"}, {"onel": True, "issued_on": "2027-03-01"})
    [('onel', False, True)]
    """
    old, new = dict(stated(before)), dict(stated(after))
    paths = [path for path in {**old, **new} if path not in _ABOUT_THE_NOTICE]
    return [(path, old.get(path), new.get(path)) for path in paths if old.get(path) != new.get(path)]
