from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from bot.rules.books import Cancellation, Trade, TradeStatus
from bot.rules.eligibility import EXCLUDED_CODES
from bot.rules.event import Event
from bot.rules.forms import Direction, Leg, Notice, Option, Proceed, Source, Status
from bot.rules.joining import Received, join
from bot.rules.replacement import replace_trade

TRADE = Trade(
    reference="T1",
    matching_reference="2703160000000001",
    isin="OLD",
    side=Direction.DELIVERY,
    quantity=Decimal(22),
    amount=Decimal(99),
    currency="EUR",
    trade_date=date(2027, 3, 16),
    intended_settlement_date=date(2027, 3, 18),
    status=TradeStatus.MATCHED,
    code="TRAD",
)
LEG = Leg(old_isin="OLD", new_isin="NEW", ratio=Fraction(5, 3), fraction_price=Decimal(9))
NOTICE = Notice(source=Source.MESSAGE, event_type="SPLR", payment_date=date(2027, 3, 19), fractions="CINL")
DVP, FOP = ("DVP", "seller", 36, 99), ("FOP", "seller", 36, None)
FRACTION = ("PFOD", "seller", None, 6)
ABROAD = {"cross_border": True}
FUND = {"event_type": "MRGR", "fractions": "DIST"}


def outcome(trade=(), leg=(), notice=(), **event):
    notice = replace(NOTICE, legs=(replace(LEG, **dict(leg)),), **dict(notice))
    return replace_trade(replace(TRADE, **dict(trade)), Event(notice, **event))


def legs(replacement):
    return [(one.type, one.from_, one.quantity, one.amount) for one in replacement.instructions]


@pytest.mark.parametrize(
    ("trade", "decision", "reason"),
    [
        ({}, "by-csd", "standard"),
        ({"intended_settlement_date": date(2027, 3, 25)}, "by-csd", "standard"),
        ({"status": TradeStatus.SETTLED}, "not-eligible", "settled"),
        ({"status": TradeStatus.SETTLED, "opt_out": True}, "not-eligible", "settled"),
        ({"status": TradeStatus.SETTLED, "settled_on": date(2027, 3, 19)}, "review", "settled-after"),
        ({"opt_out": True, **ABROAD}, "cancel-only", "opted-out"),
        ({"trade_date": date(2027, 3, 19)}, "review", "traded-after"),
        ({"status": TradeStatus.UNMATCHED}, "not-eligible", "unmatched"),
        ({"guaranteed": True}, "not-eligible", "guaranteed"),
        *(({"code": code}, "not-eligible", "excluded-code") for code in sorted(EXCLUDED_CODES)),
        ({"code": "CONV"}, "review", "unclear-code"),
        ({"code": "SUBS"}, "review", "fund-order"),
        ({"matched_on": date(2027, 4, 6)}, "by-csd", "standard"),
        ({"matched_on": date(2027, 4, 7)}, "not-eligible", "matched-too-late"),
        (
            {"status": TradeStatus.CANCELLED, "cancellation": Cancellation.REPLACED, **ABROAD},
            "by-csd",
            "already-replaced",
        ),
        (
            {"status": TradeStatus.CANCELLED, "cancellation": Cancellation.PERHAPS_EVENT, **ABROAD},
            "bilateral",
            "cross-border",
        ),
        ({"status": TradeStatus.CANCELLED, "cancellation": Cancellation.OTHER}, "not-eligible", "cancelled"),
        ({"deferred": True}, "bilateral", "deferred"),
        ({"nature": "000", "counterparty_nature": "015"}, "bilateral", "one-nature-out"),
        ({"status": None}, "review", "incomplete"),
        ({"isin": "ELSE"}, "not-eligible", "other-security"),
    ],
)
def test_each_trade_is_decided_with_its_reason(trade, decision, reason):
    replacement = outcome(trade)
    assert replacement.verdict == (decision, reason)
    assert bool(replacement.instructions) == (decision == "bilateral")


@pytest.mark.parametrize(
    ("trade", "leg", "notice", "expected"),
    [
        (ABROAD, {}, {}, [DVP, FRACTION]),
        (ABROAD, {"fraction_price": None}, {}, [DVP]),
        (ABROAD, {}, {"fractions": "RDDN"}, [DVP]),
        (ABROAD, {"multiple": Decimal(3)}, {}, [("DVP", "seller", 35, 99), ("PFOD", "seller", None, 15)]),
        ({**ABROAD, "settled_quantity": Decimal(10)}, {}, {}, [("DVP", "seller", 20, 54)]),
        ({}, {}, {"csd_transforms": False}, [DVP, FRACTION]),
        ({}, {}, {"onel": True}, [FOP, FRACTION]),
        (ABROAD, {}, {"onel": True}, [DVP, FRACTION]),
        ({"quantity": Decimal("0.4")}, {}, {"onel": True}, [FRACTION]),
        ({"quantity": Decimal("0.4"), **ABROAD}, {}, {}, [("PFOD", "buyer", None, 99), FRACTION]),
        ({}, {"price": Decimal("0.1")}, {}, [DVP, FRACTION, ("PFOD", "seller", None, Decimal("2.20"))]),
        (
            {},
            {"other_proceeds": (Proceed(new_isin="B", ratio=Fraction(1, 2)),)},
            {},
            [DVP, FRACTION, ("FOP", "seller", 11, None)],
        ),
        (ABROAD, {"fraction_price": None, "new_nav": Decimal("7.4"), "decimals": 0}, FUND, [DVP]),
        (
            ABROAD,
            {"fraction_price": None, "new_nav": Decimal("7.5"), "decimals": 0},
            FUND,
            [DVP, ("PFOD", "seller", None, 5)],
        ),
    ],
)
def test_the_legs_that_the_desk_must_match(trade, leg, notice, expected):
    assert legs(outcome(trade, leg, notice)) == expected


def test_a_price_that_comes_after_the_record_date_leaves_only_the_pfod_to_the_desk():
    assert legs(outcome(priced_on=date(2027, 3, 18))) == []
    late = outcome(priced_on=date(2027, 3, 19))
    assert (late.verdict.decision, legs(late)) == ("by-csd", [FRACTION])
    assert outcome(leg={"fraction_price": None}).awaits_price


@pytest.mark.parametrize(
    ("leg", "notice", "reason"),
    [
        ({"indicative": True}, {}, "indicative"),
        ({"ratio": None}, {}, "no-terms"),
        ({}, FUND, "no-decimals"),
        ({}, {"fractions": "RDUP"}, "other-rounding"),
        ({"new_isin": "OLD"}, {"event_type": "SPLF"}, "distribution"),
    ],
)
def test_nothing_is_instructed_on_terms_that_are_not_firm(leg, notice, reason):
    replacement = outcome(ABROAD, leg, notice)
    assert (replacement.verdict, replacement.instructions) == (("review", reason), ())


def test_a_trade_takes_the_default_option_unless_the_buyer_elects():
    options = (
        Option(number="001", is_default=True, terms=LEG),
        Option(number="002", terms=Leg(price=Decimal(5))),
    )
    assert legs(outcome(notice={"options": options})) == [DVP, FRACTION]
    in_cash = outcome({"election": "2"}, notice={"options": options})
    assert (in_cash.claim.amount, in_cash.claim.payer, in_cash.we_are_owed) == (11, "seller", False)


def test_an_instruction_has_the_prescribed_fields():
    trade = {**ABROAD, "partial": True, "hold": False, "counterparty_bic": "ARMOFRPPXXX"}
    delivery, cash = outcome(trade, notice={"registered": True}).instructions
    assert (delivery.common_reference, delivery.trade_date) == (TRADE.matching_reference, TRADE.trade_date)
    assert delivery.intended_settlement_date == delivery.send_on == date(2027, 3, 19)
    assert (delivery.isin, delivery.cto, delivery.partial, delivery.hold) == ("NEW", "GO", True, False)
    assert (delivery.we_deliver, cash.we_deliver) == (True, False)
    later = outcome({**ABROAD, "intended_settlement_date": date(2027, 3, 24)}).instructions[0]
    assert later.intended_settlement_date == date(2027, 3, 24)


def test_a_message_that_withdraws_one_share_class_stops_only_that_class():
    both = replace(NOTICE, source=Source.LETTER, legs=(LEG, replace(LEG, old_isin="OTHER")))
    withdrawal = replace(NOTICE, status=Status.CANCELLED, legs=(Leg(old_isin="OLD"),))
    event = Event(join([Received(one, date(2027, 3, 1)) for one in (both, withdrawal)])[0])
    reasons = [replace_trade(replace(TRADE, isin=isin), event).verdict.reason for isin in ("OLD", "OTHER")]
    assert reasons == ["class-withdrawn", "standard"]


def test_a_leg_keeps_its_reference_when_another_appears():
    def amounts(price):
        soulte = {"price": Decimal(1), "fraction_price": price}
        return {one.reference: one.amount for one in outcome(leg=soulte).instructions}

    assert amounts(None) == {"T1-1": 99, "T1-3": 22}
    assert amounts(Decimal(9)) == {"T1-1": 99, "T1-2": 6, "T1-3": 22}


@pytest.mark.parametrize("trade", [{}, ABROAD])
def test_under_onel_the_units_are_still_owed_once_eses_has_replaced_the_cash(trade):
    replaced = {"status": TradeStatus.CANCELLED, "cancellation": Cancellation.REPLACED, **trade}
    replacement = outcome(replaced, notice={"onel": True})
    assert (replacement.verdict, legs(replacement)) == (("bilateral", "onel"), [FOP, FRACTION])


def test_a_whole_ratio_says_nothing_of_the_decimals_of_a_further_security():
    leg = {"ratio": Fraction(2), "other_proceeds": (Proceed(new_isin="B", ratio=Fraction(1, 3)),)}
    shares = outcome(leg=leg, notice={"event_type": "EXOF", "fractions": None})
    assert legs(shares) == [("DVP", "seller", 44, 99), ("FOP", "seller", 7, None)]
    assert outcome(leg=leg, notice=FUND).verdict == ("review", "no-decimals")
