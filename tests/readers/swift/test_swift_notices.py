from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest

from bot.plain import plain
from bot.readers.document import Evidence
from bot.rules.forms import Function, Leg, Notice, Proceed, Source, Status
from tests.support.swift import (
    EXCHANGE,
    NEW,
    OLD,
    THIRD,
    cash,
    codes,
    iso_document,
    mt564,
    option,
    read,
    securities,
    seev031,
    sequence,
    xml,
    xml_option,
    xml_ratio,
    xml_securities,
)

FRENCH = "VL de l'OPC absorbant : 10 450,12 EUR VL de l'OPC absorbé : 11740,26 EUR"
ENGLISH = "NAV of Absorbed Fund EUR 11740.26 / NAV of Absorbing Fund EUR 10450.12"


def leg_of(message):
    return read(message).fields.legs[0]


@pytest.mark.parametrize("message", [mt564(), seev031()], ids=["MT", "XML"])
def test_both_syntaxes_give_the_same_notice(message):
    document = read(message)
    assert document.findings == []
    assert document.fields == Notice(
        source=Source.MESSAGE,
        event_type="MRGR",
        function=Function.CREATION,
        definitive=True,
        coaf="FR27000777",
        corp="EV777",
        security_name="RHONE OBLIG PART C",
        issued_on=date(2027, 6, 3),
        record_date=date(2027, 6, 10),
        payment_date=date(2027, 6, 11),
        onel=False,
        legs=(Leg(old_isin=OLD, new_isin=NEW, ratio=Fraction(7, 4), indicative=False),),
    )


@pytest.mark.parametrize("message", [mt564(narrative=ENGLISH), seev031(narrative=ENGLISH)], ids=["MT", "XML"])
def test_every_stated_value_has_its_evidence(message):
    document = read(message)
    fields = plain(document.fields)
    fields |= {f"legs.0.{name}": value for name, value in fields.pop("legs")[0].items()}
    stated = {name for name, value in fields.items() if value is not None}
    assert stated - set(document.evidence) == {"source", "onel", "conditional"}


def test_evidence_quotes_the_field_and_gives_its_line():
    line = mt564().splitlines().index(":92D::NEWO//7,/4,") + 1
    assert read(mt564()).evidence["legs.0.ratio"] == Evidence(":92D::NEWO//7,/4,", f"line {line}")


@pytest.mark.parametrize(
    ("code", "function", "status"),
    [
        ("REPL", Function.UPDATE, Status.ACTIVE),
        ("REPE/COPY", Function.UPDATE, Status.ACTIVE),
        ("WITH", Function.WITHDRAWAL, Status.CANCELLED),
        ("CANC", Function.WITHDRAWAL, Status.CANCELLED),
    ],
)
def test_function_and_status(code, function, status):
    notice = read(mt564(function=code)).fields
    assert (notice.function, notice.status) == (function, status)


def test_cancelling_an_advice_of_payment_leaves_the_event_standing():
    document = read(mt564(function="CANC", details=":22F::ADDB//CAPA"))
    assert (document.fields.status, codes(document)) == (Status.ACTIVE, ["payment-advice-cancelled"])


def test_a_cancellation_advice_cancels_the_event():
    general = xml("CorpActnGnlInf", xml("OffclCorpActnEvtId", "FR27000777"), xml("FinInstrmId/ISIN", OLD))
    advice = iso_document(
        "seev.039.001.12", "CorpActnCxlAdvc", xml("CxlAdvcGnlInf/CxlRsnCd", "WITH"), general
    )
    notice = read(advice).fields
    assert (notice.status, notice.coaf, notice.legs) == (Status.CANCELLED, "FR27000777", (Leg(old_isin=OLD),))


@pytest.mark.parametrize(
    "message",
    [mt564(status="PREC"), mt564(status="PREU"), mt564(status="COMU"), seev031(confirmation="UCON")],
)
def test_a_preliminary_ratio_is_indicative(message):
    notice = read(message).fields
    assert (notice.definitive, notice.legs[0].indicative) == (False, True)


def test_nonref_is_no_reference():
    assert read(mt564(coaf="NONREF")).fields.coaf is None


@pytest.mark.parametrize(
    ("field", "day", "findings"),
    [
        (":98C::RDTE//20270610180000", date(2027, 6, 10), []),
        (":98E::RDTE//20270610180000,123/N0500", date(2027, 6, 10), []),
        (":98B::RDTE//UKWN", None, ["value-not-yet-known"]),
        (":98B::RDTE/SICV/UKWN", None, ["value-not-yet-known"]),
        (":98A::RDTE//20270231", None, ["illegible-value"]),
        (":98A::RDTE//99991231", None, ["illegible-value"]),
        (":98A::RDTE//20270610\n:98A::RDTE//20270609", None, ["ambiguous-value"]),
    ],
)
def test_dates(field, day, findings):
    document = read(mt564(details=field))
    assert (document.fields.record_date, codes(document)) == (day, findings)


def test_a_qualifier_means_nothing_outside_its_sequence():
    rights = sequence("INTSEC", f":35B:ISIN {THIRD}", ":98A::PAYD//20270101")
    notice = read(mt564(rights, EXCHANGE, general=sequence("LINK", ":20C::COAF//ANOTHER"))).fields
    assert (notice.coaf, notice.payment_date, notice.legs[0].new_isin) == (
        "FR27000777",
        date(2027, 6, 11),
        NEW,
    )


@pytest.mark.parametrize(
    ("details", "day"),
    [(":98A::EFFD//20270614", date(2027, 6, 14)), (":98A::EFFD//20270614\n:98B::PAYD//UKWN", None)],
)
def test_the_effective_date_stands_in_only_where_no_payment_date_is_mentioned(details, day):
    assert read(mt564(option(), details=details)).fields.payment_date == day


@pytest.mark.parametrize(
    ("message", "ratio"),
    [
        (mt564(option(securities(":92D::ADEX//9,/1,", isin=OLD)), event="SPLF"), 10),
        (mt564(option(":92D::ADEX//9,/1,"), event="SPLF"), 10),
        (seev031(xml_option(xml_securities(xml_ratio("9", "1", "AddtlQtyForExstgScties"), isin=OLD))), 10),
        (mt564(option(securities(":92D::ADEX//1,/8,")), event="SOFF"), Fraction(1, 8)),
        (mt564(option(":35B:/FR/RIGHTS", ":92D::ADEX//1,/8,"), event="RHDI"), Fraction(1, 8)),
        (mt564(option(securities(":92D::NEWO//10,/1,", isin=OLD)), event="SPLF"), 10),
        (mt564(option(securities()), details=":92D::NEWO//2,/3,"), Fraction(2, 3)),
        (mt564(option(securities(":92D::NEWO//2,/3,", isin=OLD, way="DEBT"), securities())), Fraction(2, 3)),
    ],
)
def test_the_ratio_is_the_total_of_new_units(message, ratio):
    assert leg_of(message).ratio == ratio


@pytest.mark.parametrize("ratio", ["1,/0,", "0,/1,", "N1,/2,", "3,", "1,/2,/3,", "1.000,5/2,"])
def test_a_senseless_ratio_is_named(ratio):
    document = read(mt564(option(securities(f":92D::NEWO//{ratio}"))))
    assert (document.fields.legs[0].ratio, codes(document)) == (None, ["illegible-value"])


@pytest.mark.parametrize(("stated", "multiple"), [("1,", None), ("4,", 4)])
def test_fractions(stated, multiple):
    terms = option(":22F::DISF//CINL", ":90B::CINL//ACTU/EUR12,5", f":36B::MILT//UNIT/{stated}", securities())
    notice = read(mt564(terms)).fields
    assert (notice.fractions, notice.currency) == ("CINL", "EUR")
    assert (notice.legs[0].multiple, notice.legs[0].fraction_price) == (multiple, Decimal("12.5"))


@pytest.mark.parametrize(
    ("field", "price", "in_percent", "currency"),
    [
        (":90B::OFFR//ACTU/NOK21,35", "21.35", False, "NOK"),
        (":90A::OFFR//PRCT/101,5", "101.5", True, None),
        (":90F::OFFR//ACTU/EUR45,/UNIT/10,", "4.5", False, "EUR"),
        (":90J::OFFR//ACTU/EUR1015,/EUR1000,", "101.5", True, "EUR"),
        (":92F::GRSS//CHF0,8", "0.8", False, "CHF"),
        (":92J::GRSS/IRSX/TXBL/USD0,8/ACTU", "0.8", False, "USD"),
        (":92A::INTP//2,25", "2.25", True, None),
    ],
)
def test_prices(field, price, in_percent, currency):
    notice = read(mt564(option(cash(field), code="CASH"))).fields
    leg = notice.legs[0]
    assert (leg.price, leg.price_in_percent, notice.currency) == (Decimal(price), in_percent, currency)


@pytest.mark.parametrize(
    ("movement", "findings"),
    [
        (cash(":90E::OFFR//UKWN", ":92A::INTP//2,"), ["value-not-yet-known"]),
        (cash(":90A::OFFR//YIEL/3,1"), ["illegible-value"]),
        (cash(":92A::GRSS//0,4"), ["illegible-value"]),
        (cash(":92J::GRSS//TXBL/EUR0,5", ":92J::GRSS//TXFR/EUR0,5"), ["ambiguous-value"]),
        (cash(":90B::PRPP//ACTU/EUR6,", way="DEBT"), []),
    ],
)
def test_what_is_not_one_price_received_gives_none(movement, findings):
    document = read(mt564(option(movement)))
    assert (document.fields.legs[0].price, codes(document)) == (None, findings)


def test_an_xml_price_has_its_currency():
    price = xml(
        "PricDtls/GncCshPricRcvdPerPdct/AmtPric", xml("AmtPricTp", "ACTU"), xml("PricVal Ccy='GBP'", "3.2")
    )
    notice = read(seev031(xml_option(xml("CshMvmntDtls", xml("CdtDbtInd", "CRDT"), price)))).fields
    assert (notice.legs[0].price, notice.currency) == (Decimal("3.2"), "GBP")


def test_each_proceed_keeps_its_own_terms():
    second = securities(":90B::CINL//ACTU/EUR3,", ":92D::NEWO//1,/5,", isin=THIRD)
    leg = leg_of(mt564(option(securities(":92D::NEWO//2,/1,"), second)))
    assert (leg.ratio, leg.fraction_price) == (2, None)
    assert leg.other_proceeds == (Proceed(new_isin=THIRD, ratio=Fraction(1, 5), fraction_price=Decimal(3)),)


def test_the_leg_has_the_terms_of_the_default_option():
    shares = option(":98C::MKDT//20270608120000", securities(":92D::NEWO//2,/1,"), default="N")
    money = option(cash(":90B::OFFR//ACTU/EUR30,"), number="002", code="CASH")
    notice = read(mt564(shares, money, participation="CHOS")).fields
    assert notice.legs == (Leg(old_isin=OLD, price=Decimal(30), price_in_percent=False),)
    assert notice.market_deadline == date(2027, 6, 8)
    assert [(one.number, one.code, one.is_default, one.terms.ratio) for one in notice.options] == [
        ("001", "SECU", False, 2),
        ("002", "CASH", True, None),
    ]


def test_an_offer_that_is_not_the_default_gives_the_leg_no_terms():
    offer = option(cash(":90B::OFFR//ACTU/EUR30,", ":98A::PAYD//20270615"), default="N")
    document = read(mt564(offer, participation="VOLU"))
    assert (document.fields.legs, codes(document)) == ((Leg(old_isin=OLD),), ["no-default-option"])
    assert document.fields.payment_date == date(2027, 6, 15)


@pytest.mark.parametrize(
    ("indicators", "transforms"),
    [([], None), (["ATXF"], True), (["CNTR"], False), (["NAMC"], False), (["NAMC", "ATXF"], True)],
)
def test_whether_the_csd_transforms(indicators, transforms):
    as_mt = mt564(details="\n".join(f":22F::ADDB//{code}" for code in indicators))
    as_xml = seev031(details="".join(xml("AddtlBizPrcInd/Cd", code) for code in indicators))
    assert read(as_mt).fields.csd_transforms is read(as_xml).fields.csd_transforms is transforms


def test_onel_and_the_last_trading_date_come_from_the_movements():
    debit = securities(":98A::LTRD//20270607", isin=OLD, way="DEBT")
    notice = read(mt564(option(debit, securities(":22F::NELP//ONEL")))).fields
    assert (notice.onel, notice.last_trading_date) == (True, date(2027, 6, 7))


@pytest.mark.parametrize(
    ("message", "registered"),
    [
        (mt564(option(securities(sequence("FIA", ":22F::FORM//REGD")))), True),
        (mt564(narrative="LA VALEUR NOUVELLE EST\nESSENTIELLEMENT NOMINATIVE"), True),
        (mt564(narrative="SAUF SI LA VALEUR NOUVELLE EST\nESSENTIELLEMENT NOMINATIVE"), None),
        (mt564(narrative="THE NEW SHARES ARE NOT\nESSENTIALLY REGISTERED"), None),
    ],
)
def test_registered(message, registered):
    assert read(message).fields.registered is registered


@pytest.mark.parametrize("words", [ENGLISH, FRENCH, FRENCH.upper()])
def test_navs_are_read_wherever_the_lines_are_cut(words):
    for shift in range(35):
        text = f"{'X' * shift} {words}".strip()
        notice = read(mt564(narrative="\n".join(text[at : at + 35] for at in range(0, len(text), 35)))).fields
        leg = notice.legs[0]
        assert (leg.old_nav, leg.new_nav, notice.currency) == (
            Decimal("11740.26"),
            Decimal("10450.12"),
            "EUR",
        )


@pytest.mark.parametrize(
    ("words", "nav", "findings"),
    [
        ("NAV of Absorbing Fund EUR 105.123", Decimal("105.123"), []),
        ("VL de l'OPC absorbant : 105,123", Decimal("105.123"), []),
        ("NAV of Absorbing Fund EUR 105,123", None, ["ambiguous-value"]),
        ("NAV of Absorbing Fund EUR 1045\n0.12", None, ["illegible-value"]),
    ],
)
def test_a_nav_is_never_guessed(words, nav, findings):
    document = read(mt564(narrative=words))
    assert (document.fields.legs[0].new_nav, codes(document)) == (nav, findings)


def test_funds_in_two_currencies_give_the_event_none():
    assert read(mt564(narrative=ENGLISH.replace("EUR", "USD", 1))).fields.currency is None


def test_a_merger_sent_as_other_keeps_its_code():
    document = read(mt564(event="OTHR", narrative="FUSION ABSORPTION DU FONDS"))
    assert (document.fields.event_type, codes(document)) == ("OTHR", ["merger-sent-as-other"])
