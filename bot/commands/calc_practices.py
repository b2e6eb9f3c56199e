"""Calculations for portfolio transfers and for fails at LCH SA."""

from typing import Annotated

from typer import Option

from bot.commands import options
from bot.commands.calc import answer_with_working, optional_number, positive_number
from bot.commands.call import Answer, Call
from bot.errors import Refused
from bot.readers import typed
from bot.rules import fails
from bot.rules.fails import Article, Fail, Market, Situation
from bot.rules.findings import Severity
from bot.rules.review import review
from bot.rules.transfer import Transfer
from bot.writers.explanations import worded


def transfer(
    call: Call,
    year: Annotated[int, Option(min=1900, max=2199, help="The year since which the securities are held.")],
    stock_options: Annotated[
        bool, Option("--stock-options", help="From stock options, free shares or BSPCE.")
    ] = False,
    owner_change: Annotated[bool, Option("--owner-change", help="The beneficial owner changes.")] = False,
    rib: Annotated[str | None, options.text("The receiving account's RIB, or its IBAN.")] = None,
    client: Annotated[str | None, options.text("The client's name.")] = None,
    cost_price: Annotated[str | None, options.number("The average cost, in euros.")] = None,
    cost_quality: Annotated[
        int | None, Option(min=0, max=3, help="0 unknown, 1 actual, 2 adjusted, 3 average.")
    ] = None,
    from_nature: Annotated[str, options.text("The account nature that delivers.")] = "000",
    to_nature: Annotated[str | None, options.text("The one that receives, if it is another.")] = None,
) -> Answer:
    """Write and check the fields of a portfolio transfer."""
    from bot.writers.transfer import mt542_fields, sese023_fields

    ours = Transfer(
        year=year,
        stock_options=stock_options,
        owner_change=owner_change,
        rib=rib and "".join(rib.split()).upper(),
        client=client,
        cost_price=optional_number(call, cost_price, "--cost-price"),
        cost_quality=cost_quality,
        from_nature=from_nature,
        to_nature=to_nature or from_nature,
    )
    reviewed = review(ours, [], call.calendar)
    for finding in reviewed.findings:
        if finding.severity is Severity.ERROR:
            raise Refused(
                "wrong-value", name=f"--{finding.field}".replace("_", "-"), why=call.texts.finding(finding)
            )
    result = {**reviewed.result, "mt542": mt542_fields(ours), "sese023": sese023_fields(ours)}
    answer = answer_with_working(call, "transfer", result)
    return Answer("calc", {**answer.data, "findings": worded(reviewed.findings, call.texts)})


def buy_in(
    call: Call,
    close: Annotated[str, options.number("The adjusted close before the attempt, or the last one known.")],
    quantity: Annotated[str, options.number("Securities in the fail.")],
    isd: Annotated[str, options.day("The intended settlement date.")],
    etf: Annotated[bool, Option("--etf", help="The security is an ETF.")] = False,
    situation: Annotated[Situation, Option(help="What the cash compensation rests on.")] = Situation.ORDINARY,
    special_price: Annotated[
        str | None, options.number("A warrant's residual price, or a squeeze-out's price.")
    ] = None,
    undelivered: Annotated[str | None, options.number("Notified and not delivered, if not all.")] = None,
    article: Annotated[Article, Option(help="Sets the time of the notification.")] = Article.SELLER,
    market: Annotated[Market, Option(help="Sets the time of the delivery.")] = Market.EURONEXT,
    currency: options.Currency = "EUR",
    rate: Annotated[
        str | None, options.number("Banque de France rate of the day before, for one euro.")
    ] = None,
) -> Answer:
    """Work out the buy-in price, cash compensation and penalty of a fail at LCH SA."""
    fail = Fail(
        close=typed.number(close, "--close", call.texts.language),
        quantity=positive_number(call, quantity, "--quantity"),
        intended_settlement_date=typed.day(isd, "--isd"),
        etf=etf,
        situation=situation,
        special_price=optional_number(call, special_price, "--special-price"),
        undelivered=optional_number(call, undelivered, "--undelivered"),
        article=article,
        market=market,
        currency=typed.currency(currency, "--currency"),
        rate=None if rate is None else positive_number(call, rate, "--rate"),
    )
    cost = fails.buy_in(
        fail, call.configured.lch if call.configured else fails.NOTICE_2020_010, call.calendar
    )
    for name, value in (("--special-price", cost.cash_compensation), ("--rate", cost.penalty)):
        if value is None:
            raise Refused("option-needed", name=name)
    return answer_with_working(call, "buy-in", cost, fields=fail)
