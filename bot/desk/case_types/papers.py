"""A paper that the fund's agent sends for an event: a CA-Form, or a mail to the other agent or the custodians.

It is drafted again whenever the event no longer says what was last sent.
"""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from bot.desk.approvals.drafts import ProposedDraft
from bot.desk.case_keys import search_keys
from bot.desk.case_types import agency, known_events
from bot.desk.case_types.agency import Paper
from bot.desk.case_types.assessment import REPLY_FIELDS, Assessment
from bot.desk.case_types.record import CaseType
from bot.desk.outbox.writing import chosen_recipients, write_mail
from bot.desk.stored import as_notice, as_setup
from bot.desk.summary import CaseSummary
from bot.desk.unit_of_work import UnitOfWork
from bot.plain import plain
from bot.rules import ca_form
from bot.rules.business_days import paris_day
from bot.rules.event import Event
from bot.rules.findings import Finding, Severity, error, info, warning
from bot.rules.forms import Function, Leg, Notice, Status
from bot.rules.notice import check, dates_of
from bot.rules.setup import Fund, Setup
from bot.rules.updates import forbidden_changes
from bot.store.columns import Json
from bot.store.states import CaseKind, CaseState, Purpose
from bot.store.tables import Case
from bot.writers.agent_papers import ca_form_rows, deposit_slip_rows

_TO_EUROCLEAR = frozenset({Paper.ANNOUNCEMENT, Paper.CLOSURE, Paper.GIFT, Paper.DIVIDEND})
_TO_THE_OTHER_AGENT = frozenset({Paper.PRE_ADVICE, Paper.TO_COMPLETE, Paper.COMPLETED})


def assess(work: UnitOfWork, case: Case) -> Assessment:
    """Draw the paper from its event, and draft it if it says anything that was not yet sent."""
    assert case.parent is not None
    assert case.topic is not None
    name, isin = case.topic.split()
    drafter = _Drafter(
        work, case, Paper(name), isin, known_events.event_of(work, case.parent), as_setup(case.parent.fields)
    )
    is_due = drafter.is_called_for and drafter.says_something_new and not case.state.is_final
    state = CaseState.TO_REVIEW if is_due else CaseState.SENT if case.sent_drafts else CaseState.CLOSED
    return Assessment(
        plain(drafter.form),
        plain(drafter.delivery),
        drafter.findings() if is_due else [],
        CaseSummary(
            event_type=drafter.form.event_type, title=drafter.title, isins=[isin], due_on=drafter.due_on
        ),
        keys=search_keys(isin, drafter.form.coaf),
        deadlines=drafter.deadlines(is_due) if not case.state.is_final else {},
        proposal=drafter.proposal() if is_due else None,
        state=case.state if case.state.is_final else state,
    )


@dataclass
class _Drafter:
    work: UnitOfWork
    case: Case
    paper: Paper
    isin: str
    event: Event
    setup: Setup

    @cached_property
    def last_sent(self) -> Notice | None:
        sent = self.case.sent_drafts
        return as_notice(sent[-1].facts) if sent else None

    @cached_property
    def in_force(self) -> Notice | None:
        """The form that its recipient holds, unless we have withdrawn it."""
        return self.last_sent if self.last_sent and self.last_sent.status is not Status.CANCELLED else None

    @cached_property
    def spent_coafs(self) -> set[str]:
        """Euroclear gives a COAF on each creation, and a withdrawal ends it."""
        assert self.case.parent is not None
        paper = Paper.ANNOUNCEMENT if self.paper in _TO_THE_OTHER_AGENT else self.paper
        cases = (child for child in self.case.parent.children if child.topic == f"{paper} {self.isin}")
        sent = (as_notice(draft.facts) for case in cases for draft in case.sent_drafts)
        return {form.coaf for form in sent if form.coaf and form.status is Status.CANCELLED}

    @cached_property
    def form(self) -> Notice:
        form = self._content()
        coaf = self._coaf(is_withdrawal=form.status is Status.CANCELLED)
        if form.status is Status.CANCELLED:
            function = Function.WITHDRAWAL
        elif coaf or self.in_force or self.paper in _TO_THE_OTHER_AGENT:
            function = Function.UPDATE
        else:
            function = Function.CREATION
        return replace(form, function=function, coaf=coaf, corp=coaf)

    @cached_property
    def delivery(self) -> ca_form.Delivery:
        return ca_form.delivery(self.form, self.setup)

    @property
    def is_called_for(self) -> bool:
        if self.is_cancelled or self.has_lapsed:
            return self.last_sent is not None and self.paper is not Paper.CLOSURE
        return self.is_listed

    @property
    def is_listed(self) -> bool:
        return f"{self.paper} {self.isin}" in agency.papers(self.event, self.setup)

    @property
    def is_cancelled(self) -> bool:
        return self.event.is_cancelled(self.event.leg(self.isin))

    @property
    def has_lapsed(self) -> bool:
        """The event goes on, but no longer by way of this form, which its recipient would still act on."""
        if self.paper in _TO_THE_OTHER_AGENT:
            return not self.is_listed and not ca_form.goes_through_eses(self.event.notice, self.setup)
        return self.paper in _TO_EUROCLEAR and not self.is_listed

    @property
    def says_something_new(self) -> bool:
        """Learning the COAF is no reason to send a form again, but having quoted a spent one is."""
        if self.in_force and self.in_force.coaf in self.spent_coafs:
            return True
        return self.last_sent is None or _bare(self.last_sent) != _bare(self.form)

    @property
    def title(self) -> str:
        return self.work.texts().say(f"paper.{self.paper}", form=self.form)

    @property
    def due_on(self) -> date | None:
        dates = dates_of(self.event.notice, self.work.calendar)
        if dates and self.paper is Paper.CLOSURE:
            return dates.maturity_date
        is_on_the_day = self.paper is Paper.TO_COMPLETE or (self.paper is Paper.GIFT and self.in_force)
        return dates.payment_date if dates and is_on_the_day else None

    def deadlines(self, is_due: bool) -> dict[str, date]:
        awaits_its_update = (
            self.paper is Paper.GIFT and self.in_force and not self.in_force.onel and self.is_called_for
        )
        if self.due_on and (is_due or awaits_its_update):
            return {"form_date": max(self.due_on, paris_day(self.case.opened_at))}
        return {}

    def findings(self) -> list[Finding]:
        if self.paper is Paper.BILATERAL_TERMS:
            return []
        # What a form from outside may lack, ours may not.
        blocking = ("missing-field", "no-payment-date", "no-isin", "wrong-fractions")
        found = [] if self.paper is Paper.CLOSURE else check(self.form, self.work.calendar)
        found = [
            replace(finding, severity=Severity.ERROR) if finding.code in blocking else finding
            for finding in found
        ]
        if self.in_force and self.paper in _TO_EUROCLEAR:
            breaches = forbidden_changes(
                self.in_force, self.form, on=self.work.today, record_date=self.in_force.record_date
            )
            found += [error("update-forbidden", field=field) for field in breaches]
        if not self.form.security_name:
            found.append(warning("missing-field", field="security_name"))
        return [*found, *self._advice()]

    def proposal(self) -> ProposedDraft:
        work, texts = self.work, self.work.texts(self.case.corrections.get("language"))
        values: Json = {
            "paper": self.paper,
            "form": self.form,
            "delivery": self.delivery,
            "setup": self.setup,
            "agent": work.settings.agent,
        }
        if self.paper is Paper.BILATERAL_TERMS:
            assert self.case.parent is not None
            values["election"] = self.case.parent.result.get("election")
            name, rows = "deposit-slip", deposit_slip_rows(texts, **values) if self.setup.choices else []
        else:
            name, rows = "ca-form", ca_form_rows(texts, **values)
        template = "bilateral-terms" if self.paper is Paper.BILATERAL_TERMS else "ca-form"
        mail = write_mail(
            work,
            template,
            texts,
            title=texts.say(f"paper.{self.paper}", form=self.form),
            rows=rows,
            event=self.event.notice,
            **values,
        )
        attachment = {
            "name": f"{self.case.reference}-{name}.xlsx",
            "form": "rows-xlsx",
            "title": name,
            "rows": rows,
        }
        to = chosen_recipients(self.case) or self._usual_recipients()
        return ProposedDraft(Purpose.PAPER, replace(mail, bcc=to, attachments=(attachment,) if rows else ()))

    def _coaf(self, *, is_withdrawal: bool) -> str | None:
        # Each share class, and each half of a partial gift, has a COAF of its own: the event's serves only one.
        is_the_event = len(self.event.notice.legs) == 1 and self.paper not in (Paper.CLOSURE, Paper.DIVIDEND)
        given = (self.case.corrections.get("coaf"), self.event.notice.coaf if is_the_event else None)
        withdrawn = {self.last_sent.coaf} if is_withdrawal and self.last_sent else set()
        return next((coaf for coaf in given if coaf and coaf not in self.spent_coafs - withdrawn), None)

    def _content(self) -> Notice:
        notice = self.event.notice
        leg = self.event.leg(self.isin) or Leg(old_isin=self.isin)
        if self.paper is Paper.CLOSURE:
            return ca_form.closure(notice, leg)
        if self.has_lapsed and self.last_sent:
            return replace(self.last_sent, status=Status.CANCELLED)
        notice = replace(notice, status=Status.CANCELLED) if self.is_cancelled else notice
        form = ca_form.announcement(notice, leg, self.setup, self.event.record_date)
        gift = self.setup.gift or 0
        if self.paper is Paper.GIFT:
            is_the_day = bool(
                self.in_force and notice.payment_date and self.work.today >= notice.payment_date
            )
            return ca_form.dividend(form, self.setup.gift, onel=is_the_day)
        if self.paper is Paper.DIVIDEND:
            return ca_form.dividend(form, leg.price and leg.price - gift, onel=False)
        return form

    def _advice(self) -> list[Finding]:
        form, leg = self.form, self.form.legs[0]
        dividend = (self.event.leg(self.isin) or Leg()).price
        advice = {
            "closure-too-early": self.paper is Paper.CLOSURE,
            "create-absorbing-isin": self.setup.outside_eses is Fund.ABSORBING
            and self.paper is Paper.ANNOUNCEMENT,
            "clear-062": form.event_type == "SPLR" and leg.keeps_its_isin,
            "update-tabost": self.delivery.brn,
            "gift-above-dividend": self.paper is Paper.GIFT
            and bool(dividend and self.setup.gift and self.setup.gift > dividend),
        }
        return [warning(code) for code, applies in advice.items() if applies] + (
            [info("attach-mbr")] if self.paper is Paper.TO_COMPLETE else []
        )

    def _usual_recipients(self) -> tuple[str, ...]:
        if self.paper in _TO_EUROCLEAR:
            return self.work.settings.agent.euroclear
        if self.paper in _TO_THE_OTHER_AGENT:
            return (self.setup.other_agent_address,) if self.setup.other_agent_address else ()
        return self.work.settings.desk.clients


def _bare(form: Notice) -> Notice:
    return replace(form, function=None, coaf=None, corp=None)


CASE_TYPE = CaseType(
    kind=CaseKind.PAPER,
    form=Notice,
    # The rest follows the event, and is corrected there.
    correctable=lambda _case: ["coaf", *REPLY_FIELDS],
    assess=assess,
    key_dates=("record_date", "payment_date"),
)
