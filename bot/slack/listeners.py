"""What happens on a command, a click and a submission. Every one starts by checking who it is from."""

from slack_sdk import WebClient

from bot.commands import looking
from bot.desk import access
from bot.desk.reminders.actions import mark_done, snooze
from bot.desk.unit_of_work import Desk
from bot.desk.views import queries
from bot.errors import Refused
from bot.slack import blocks, calc_form, cards, command_line, dialogs, mail_cards, typed_text
from bot.slack.blocks import Block
from bot.slack.command_line import NeedsReview, SlackCall
from bot.slack.faults import explain
from bot.slack.payloads import HomeTab, SettledReminder
from bot.slack.uploads import Uploads
from bot.store.columns import Json

_REMINDER_ACTIONS = {"done": mark_done, "snooze": snooze}
# These refusals are about the whole form, and no entry in it can mend them.
_FORM_IS_VOID = frozenset(
    {"draft-changed", "case-is-over", "nothing-to-approve", "not-an-approver", "no-recipient"}
)


class Listeners:
    def __init__(self, desk: Desk, client: WebClient) -> None:
        self._desk = desk
        self._client = client
        self._uploads = Uploads(client, desk.texts)

    def close(self) -> None:
        self._uploads.close()

    def command(self, body: Json) -> Block | None:
        """Returns the answer, which only the caller sees."""
        try:
            return self._command(self._call(body["user_id"]), typed_text.words(body.get("text", "")), body)
        except Exception as fault:
            return cards.words(explain(fault, self._desk.texts))

    def click(self, body: Json) -> None:
        try:
            self._click(self._call(body["user"]["id"]), body["actions"][0], body)
        except Exception as fault:
            self._tell(body, explain(fault, self._desk.texts))

    def submission(self, body: Json) -> Block | None:
        """Returns what becomes of the form: closed, replaced, or marked with an error."""
        view = body["view"]
        try:
            call = self._call(body["user"]["id"])
            if view["callback_id"] == calc_form.NAME:
                return self._calculate(call, view)
            if view["callback_id"].startswith(mail_cards.PREFIX):
                return self._submit_on_mail(call, view)
            return self._submit(call, view)
        except Exception as fault:
            return {"response_action": "update", "view": self._notice(explain(fault, self._desk.texts))}

    def home_opened(self, member: str) -> None:
        try:
            self._call(member)
            with self._desk.read_only() as work:
                view = cards.home(work)
        except Refused as refused:
            view = cards.home_of([blocks.section(self._desk.texts.refusal(refused))])
        self._client.views_publish(user_id=member, view=view)

    def _call(self, member: str) -> SlackCall:
        access.require_operator(self._desk.settings.rights, member)
        return SlackCall(self._desk, member)

    def _command(self, call: SlackCall, words: list[str], body: Json) -> Block | None:
        if words == [calc_form.NAME]:
            self._show(body, calc_form.form(call.texts))
            return None
        if command_line.gives_files(words):
            return cards.words(self._export(call, words))
        if command_line.reads_a_mail(words):
            return cards.words(self._make_case(call, words))
        try:
            text = command_line.run(call, words)
        except NeedsReview as review:
            self._open_dialog(call, review.dialog, review.case, "", body)
            return None
        if len(text) <= blocks.LONGEST_ANSWER:
            return blocks.message(text, blocks.code(text))
        self._uploads.send(call.actor, {f"{words[0]}.txt": text.encode()})
        return cards.words(call.texts.say("slack.sent-as-file"))

    def _export(self, call: SlackCall, words: list[str]) -> str:
        """Long books take longer than Slack waits."""

        def files() -> tuple[str, dict[str, bytes]]:
            return command_line.run(call, words), call.files

        self._uploads.make_and_send(call.actor, files)
        return call.texts.say("slack.exporting")

    def _make_case(self, call: SlackCall, words: list[str]) -> str:
        """The case's card comes by itself: only a refusal is told to the caller."""

        def make() -> tuple[str, dict[str, bytes]]:
            command_line.run(call, words)
            self._redraw_home(call)
            return "", {}

        self._uploads.make_and_send(call.actor, make)
        return call.texts.say("slack.mail.reading")

    def _click(self, call: SlackCall, action: Json, body: Json) -> None:
        name = action["action_id"]
        reference, _, seal = action.get("value", "").partition(" ")
        if name in dialogs.DIALOGS:
            self._open_dialog(call, name, reference, seal, body)
        elif name.startswith(mail_cards.PREFIX):
            self._click_on_mail(call, name.removeprefix(mail_cards.PREFIX), reference, body)
        elif name in _REMINDER_ACTIONS:
            self._settle_reminder(call, name, int(reference), body)
        elif name == "choose-calculation":
            self._show(body, calc_form.form(call.texts, action["selected_option"]["value"]))
        elif name == "details":
            text = looking.show(call, reference).text(call.texts)
            self._show(body, blocks.modal(name, reference, blocks.code(text)))
        elif name == "open":
            with self._desk.read_only() as work:
                card = cards.card(work, work.get_case(reference))
            self._show(body, blocks.modal(name, reference, card["blocks"]))
        elif name == "export":
            self._tell(body, self._export(call, [name, reference]))
        elif name == "original":
            self._tell(body, self._send_originals(call, reference))

    def _click_on_mail(self, call: SlackCall, name: str, reference: str, body: Json) -> None:
        if name == "original":
            self._tell(body, self._export(call, ["export", reference]))
        elif name == "text":
            text = looking.show(call, reference).text(call.texts)
            self._show(body, blocks.modal(name, reference, blocks.code(text)))
        elif name == "put-back":
            self._tell(body, command_line.run(call, [name, reference]))
        else:
            with self._desk.read_only() as work:
                view = (
                    mail_cards.form(work, name, reference)
                    if name in mail_cards.FORMS
                    else mail_cards.opened(work, reference)
                )
            self._show(body, view)

    def _submit_on_mail(self, call: SlackCall, view: Block) -> Block | None:
        words = mail_cards.command_of(view)
        if command_line.reads_a_mail(words):
            return {"response_action": "update", "view": self._notice(self._make_case(call, words))}
        try:
            command_line.run(call, words)
        except Refused as refused:
            return _errors("answer", call.texts.refusal(refused))
        self._redraw_home(call)
        return None

    def _redraw_home(self, call: SlackCall) -> None:
        with self._desk.work(call.actor) as work:
            work.post(HomeTab(call.actor))

    def _send_originals(self, call: SlackCall, reference: str) -> str:
        with self._desk.read_only() as work:
            originals = queries.originals(work.get_case(reference))
        if not originals:
            return call.texts.say("report.erased")
        self._uploads.send(call.actor, originals)
        return call.texts.say("slack.original-sent", case=reference)

    def _open_dialog(self, call: SlackCall, name: str, reference: str, seal: str, body: Json) -> None:
        with self._desk.work(call.actor) as work:
            view = dialogs.draw(work, name, work.get_open_case(reference))
        if name == "approve" and seal and not view["private_metadata"].endswith(seal):
            raise Refused("draft-changed", case=reference)
        self._show(body, view)

    def _submit(self, call: SlackCall, view: Block) -> Block | None:
        dialog = dialogs.DIALOGS[view["callback_id"]]
        reference, _, seal = view["private_metadata"].partition(" ")
        try:
            with self._desk.work(call.actor) as work:
                dialog.submit(work, work.get_open_case(reference), blocks.values_of(view), seal)
                work.post(HomeTab(call.actor))
        except Refused as refused:
            if dialog.error_at is None or refused.reason in _FORM_IS_VOID:
                raise
            return _errors(dialog.error_at, call.texts.refusal(refused))
        return None

    def _calculate(self, call: SlackCall, view: Block) -> Block:
        calculation, values = view["private_metadata"], blocks.values_of(view)
        try:
            text = command_line.run(call, calc_form.words(calculation, values))
        except Refused as refused:
            return _errors(calc_form.at_fault(calculation, refused, values), call.texts.refusal(refused))
        result = blocks.modal("result", call.texts.say("slack.calc.title"), blocks.code(text))
        return {"response_action": "push", "view": result}

    def _settle_reminder(self, call: SlackCall, name: str, number: int, body: Json) -> None:
        with self._desk.work(call.actor) as work:
            reminder = _REMINDER_ACTIONS[name](work, number)
            outcome = call.texts.say(f"slack.reminder-{name}", until=reminder.due_at)
            place = body["container"]
            content = cards.settled(body["message"], outcome, call.actor)
            work.post(SettledReminder(place["channel_id"], content, place["message_ts"]), reminder.case)

    def _show(self, body: Json, view: Block) -> None:
        """In place of the form that the click came from, if it came from one."""
        if body.get("view", {}).get("type") == "modal":
            self._client.views_update(view_id=body["view"]["id"], view=view)
        else:
            self._client.views_open(trigger_id=body["trigger_id"], view=view)

    def _tell(self, body: Json, text: str) -> None:
        if channel := body.get("container", {}).get("channel_id"):
            self._client.chat_postEphemeral(channel=channel, user=body["user"]["id"], **cards.words(text))
        else:
            self._show(body, self._notice(text))

    def _notice(self, text: str) -> Block:
        return blocks.modal("notice", "ostbot", blocks.sections(text))


def _errors(block_id: str, text: str) -> Block:
    return {"response_action": "errors", "errors": {block_id: blocks.clipped(text, 500)}}
