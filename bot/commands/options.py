"""Options that several commands share. Numbers and dates come as text, to be read as people type them."""

from typing import Annotated, Any

from typer import Argument, Option

MOST_DECIMALS = 18


def number(help_text: str) -> Any:
    return Option(metavar="NUMBER", help=help_text)


def text(help_text: str) -> Any:
    return Option(metavar="TEXT", help=help_text)


def day(help_text: str) -> Any:
    return Option(metavar="DATE", help=help_text)


CaseId = Annotated[str, Argument(metavar="ID", help="The case: OST-12, or just 12.")]
MailId = Annotated[str, Argument(metavar="MAIL", help="As in the inbox: MAIL-12, or just 12.")]
Limit = Annotated[int | None, Option(min=1, max=1_000_000, help="Show at most this many.")]
Reason = Annotated[str | None, text("Why; it is kept in the history.")]
Currency = Annotated[str, Option(metavar="CODE", help="Sets the decimals of cash.")]
Decimals = Annotated[int, Option(min=0, max=MOST_DECIMALS, help="Decimals of the new security.")]
Everything = Annotated[bool, Option("--all", help="Paid and closed cases too.")]
TradeAmount = Annotated[str | None, number("The trade's cash; leave out if it was free of payment.")]
