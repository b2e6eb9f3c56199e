"""The post of a mail in the inbox, and the forms behind its buttons."""

from bot.desk.messages import lookup
from bot.desk.unit_of_work import UnitOfWork
from bot.desk.views.mail import mail_summaries, mail_view
from bot.slack import blocks
from bot.slack.blocks import Block
from bot.store.columns import Json
from bot.store.states import InboxState
from bot.store.tables import Message
from bot.writers.texts import Texts

PREFIX = "mail-"
# The forms, by the command that each ends in.
FORMS = ("dismiss", "attach", "make")

_WORDS_QUOTED = 500
_BUTTONS: dict[str, tuple[str, ...]] = {
    InboxState.NEEDS_A_LOOK: ("make", "attach", "dismiss"),
    InboxState.KEPT: ("make", "attach", "dismiss"),
    InboxState.DISMISSED: ("put-back",),
    InboxState.TAKEN: ("put-back",),
}


def card(work: UnitOfWork, message: Message) -> Block:
    """Who wrote, about what, why it needs a look and its first words; then what was done with it."""
    texts, mail = work.texts(), mail_view(work, message, _WORDS_QUOTED)
    title = texts.say("slack.mail.title", mail=mail)
    facts = [
        (texts.say("slack.state"), texts.term(mail["state"], "mail-state")),
        (texts.say("slack.mail.sender"), mail["sender"]),
        (texts.say("slack.mail.cases"), ", ".join(mail["cases"])),
    ]
    is_waiting = mail["state"] in (InboxState.NEEDS_A_LOOK, InboxState.KEPT)
    names = (*_BUTTONS.get(mail["state"], ()), "text", "original")
    return blocks.message(
        title,
        [
            blocks.header(title),
            *blocks.facts(facts),
            *(blocks.sections(texts.say("slack.mail.gist", mail=mail)) if is_waiting else ()),
            *(
                blocks.note(texts.say("slack.entry", entry=line), line["actor"])
                for line in mail["history"][-3:]
            ),
            *blocks.actions([button(texts, name, mail["id"]) for name in names]),
        ],
    )


def opened(work: UnitOfWork, reference: str) -> Block:
    """The same card in a window, from the Home tab."""
    return blocks.modal("open", reference, card(work, lookup.message_named(work, reference))["blocks"])


def button(texts: Texts, name: str, reference: str) -> Block:
    """A button that acts on the mail with this id."""
    return blocks.button(PREFIX + name, texts.say(f"slack.mail.button.{name}"), reference)


def form(work: UnitOfWork, name: str, reference: str) -> Block:
    """It is refused if someone has dealt with the mail meanwhile."""
    texts, message = work.texts(), lookup.waiting_item(work, reference).message
    label = texts.say(f"slack.mail.ask.{name}")
    if name == "make":
        kinds = {kind: texts.say(f"slack.mail.kind.{kind}") for kind in ("claim", "event")}
        entry = blocks.field("answer", label, blocks.menu(kinds))
    else:
        entry = blocks.field("answer", label, blocks.text_box(), optional=name == "dismiss")
    rows = [blocks.section(mail_summaries(work, [message.id])[0]["subject"]), entry]
    submit = texts.say(f"slack.mail.submit.{name}")
    return blocks.modal(PREFIX + name, message.reference, rows, submit=submit, keep=message.reference)


def command_of(view: Json) -> list[str]:
    """The words that a submitted form stands for, as after `/ost`."""
    reference, answer = view["private_metadata"], blocks.values_of(view)["answer"]
    return {
        "dismiss": ["dismiss", reference, *([f"--reason={answer}"] if answer else [])],
        "attach": ["attach", "--", reference, answer],
        "make": ["open", answer, "--from", reference],
    }[view["callback_id"].removeprefix(PREFIX)]
