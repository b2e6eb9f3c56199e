"""Block Kit pieces that stay within Slack's limits, where one breach loses the whole message.

All text goes in as `plain_text`, which Slack does not parse, or is escaped first.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

Block = dict[str, Any]

MESSAGE_BLOCKS = 50
VIEW_BLOCKS = 100
TEXT_LENGTH = 3000
# Slack also refuses a message for its total length, at a limit that it does not publish.
LONGEST_ANSWER = 10_000
_FIELD_LENGTH = 2000
_MOST_FIELDS = 10
_HEADER_LENGTH = 150
_LABEL_LENGTH = 75
_TITLE_LENGTH = 24
_FENCE = "```"
_MEMBER = re.compile(r"[UW][A-Z0-9]+")


def clipped(text: str, length: int) -> str:
    """
    >>> clipped("abcdef", 4), clipped(" ", 4)
    ('abc…', '–')
    """
    text = text.strip() or "–"
    return text if len(text) <= length else text[: length - 1] + "…"


def escaped(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def pieces(text: str, length: int = TEXT_LENGTH) -> Iterator[str]:
    """The whole text, cut at the end of a line where there is one.

    >>> list(pieces("one\\ntwo\\nthree", 8))
    ['one\\ntwo', 'three']
    """
    while len(text) > length:
        cut = text.rfind("\n", 1, length + 1)
        yield text[:length] if cut < 0 else text[:cut]
        text = text[length:] if cut < 0 else text[cut + 1 :]
    yield text


def plain(text: str, length: int = TEXT_LENGTH) -> Block:
    return {"type": "plain_text", "text": clipped(text, length), "emoji": False}


def header(text: str) -> Block:
    return {"type": "header", "text": plain(text, _HEADER_LENGTH)}


def section(text: str, accessory: Block | None = None) -> Block:
    return {"type": "section", "text": plain(text), **({"accessory": accessory} if accessory else {})}


def sections(text: str) -> list[Block]:
    return [section(piece) for piece in pieces(text) if piece.strip()]


def facts(pairs: Iterable[tuple[str, str | None]]) -> list[Block]:
    fields = [plain(f"{label}\n{value}", _FIELD_LENGTH) for label, value in pairs if value]
    return [{"type": "section", "fields": fields[:_MOST_FIELDS]}] if fields else []


def code(text: str) -> list[Block]:
    """Fixed-width text, for tables."""
    safe = escaped(text).replace("`", "ˋ")
    room = TEXT_LENGTH - 2 * len(_FENCE)
    return [{"type": "section", "text": _markup(f"{_FENCE}{piece}{_FENCE}")} for piece in pieces(safe, room)]


def note(text: str, *people: str) -> Block:
    """Small print, followed by the people that it is about."""
    mentions = [_markup(" ".join(map(mention, people)))] if people else []
    return {"type": "context", "elements": [plain(text), *mentions]}


def mention(actor: str) -> str:
    return f"<@{actor}>" if _MEMBER.fullmatch(actor) else escaped(actor)


def button(action: str, label: str, value: str, style: str | None = None) -> Block:
    styled = {"style": style} if style else {}
    return {
        "type": "button",
        "action_id": action,
        "text": plain(label, _LABEL_LENGTH),
        "value": value,
        **styled,
    }


def actions(buttons: Sequence[Block]) -> list[Block]:
    return [{"type": "actions", "elements": list(buttons)}] if buttons else []


def menu(labels: Mapping[str, str], chosen: str | None = None) -> Block:
    return {
        "type": "static_select",
        "options": [_option(value, label) for value, label in labels.items()],
        **({"initial_option": _option(chosen, labels[chosen])} if chosen else {}),
    }


def tick_box(label: str) -> Block:
    return {"type": "checkboxes", "options": [_option("yes", label)]}


def field(name: str, label: str, element: Block, *, optional: bool = False) -> Block:
    return {
        "type": "input",
        "block_id": name,
        "label": plain(label, _FIELD_LENGTH),
        "element": {"action_id": name, **element},
        "optional": optional,
    }


def text_box(initial: str | None = None, *, multiline: bool = False) -> Block:
    return {
        "type": "plain_text_input",
        "multiline": multiline,
        **({"initial_value": initial} if initial else {}),
    }


def fitted(blocks: Sequence[Block], most: int) -> list[Block]:
    return list(blocks) if len(blocks) <= most else [*blocks[: most - 1], section("…")]


def modal(
    name: str, title: str, blocks: Sequence[Block], *, submit: str | None = None, keep: str = ""
) -> Block:
    """`keep` comes back with the submission: nothing is held in memory in the meantime."""
    return {
        "type": "modal",
        "callback_id": name,
        "title": plain(title, _TITLE_LENGTH),
        "blocks": fitted(blocks, VIEW_BLOCKS),
        "private_metadata": keep,
        **({"submit": plain(submit, _TITLE_LENGTH)} if submit else {}),
    }


def message(summary: str, blocks: Sequence[Block]) -> Block:
    """`summary` is what a notification shows."""
    return {"text": escaped(clipped(summary, _HEADER_LENGTH)), "blocks": fitted(blocks, MESSAGE_BLOCKS)}


def values_of(view: Block) -> dict[str, Any]:
    """What was entered in each input of a submitted form, by block id."""
    inputs = {block["block_id"] for block in view["blocks"] if block["type"] == "input"}
    return {
        name: _value(*state.values()) for name, state in view["state"]["values"].items() if name in inputs
    }


def _value(state: Block) -> Any:
    match state["type"]:
        case "checkboxes":
            return [option["value"] for option in state.get("selected_options") or ()]
        case "static_select":
            return (state.get("selected_option") or {}).get("value")
        case "users_select":
            return state.get("selected_user")
    return state.get("value")


def _option(value: str, label: str) -> Block:
    return {"text": plain(label, _LABEL_LENGTH), "value": value}


def _markup(text: str) -> Block:
    return {"type": "mrkdwn", "text": text, "verbatim": True}
