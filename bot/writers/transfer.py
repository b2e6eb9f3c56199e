"""A portfolio transfer, as the text of an MT542."""

from textwrap import wrap

from bot.rules import transfer as rules
from bot.rules.transfer import Transfer

EUROCLEAR_FRANCE = "SICVFRPPXXX"
_LINE = 35
_CONTACT_LINES = 4


def mt542_fields(transfer: Transfer) -> dict[str, list[str]]:
    """The fields that the practice prescribes, by the sequence that each belongs in."""
    day = transfer.settlement_date
    contact = _contact_lines(rules.contact_details(transfer))
    return {
        "TRADDET": [
            *([f":98A::SETT//{day:%Y%m%d}", f":98A::TRAD//{day:%Y%m%d}"] if day else []),
            *([f":35B:ISIN {transfer.isin}"] if transfer.isin else []),
            ":25D::MTCH//MACH",
            ":70E::SPRO//" + "\n".join(rules.processing_details(transfer)),
        ],
        "FIAC": [
            *([f":36B::SETT//UNIT/{_number(transfer)}"] if transfer.quantity else []),
            f":97A::SAFE//{rules.account(transfer.from_nature, 'L10')}",
        ],
        "SETDET": [":22F::SETR//OWNE", ":22F::STCO//DLWM", ":22F::STCO//NPAR"],
        "SETPRTY": [
            *([f":95P::REAG//{transfer.counterparty_bic}"] if transfer.counterparty_bic else []),
            f":97A::SAFE//{rules.account(transfer.to_nature or transfer.from_nature, transfer.sub_account)}",
            *([":70C::PACO//" + "\n".join(contact)] if contact else []),
        ],
    }


def mt542(transfer: Transfer, reference: str) -> str:
    """Block 4 alone: the envelope is the sending system's."""
    fields = mt542_fields(transfer)
    parties = _sequence("SETPRTY", fields["SETPRTY"]) + _sequence(
        "SETPRTY", [f":95P::PSET//{EUROCLEAR_FRANCE}"]
    )
    lines = [
        *_sequence("GENL", [f":20C::SEME//{reference}", ":23G:NEWM"]),
        *_sequence("TRADDET", fields["TRADDET"]),
        *_sequence("FIAC", fields["FIAC"]),
        *_sequence("SETDET", fields["SETDET"] + parties),
    ]
    return "".join(f"{line}\r\n" for field in lines for line in field.splitlines())


def sese023_fields(transfer: Transfer) -> dict[str, str]:
    fields = {
        "SttlmTpAndAddtlParams/Pmt": "FREE",
        "TradDtls/MtchgSts/Cd": "MACH",
        "TradDtls/SttlmInstrPrcgAddtlDtls": " ".join(rules.processing_details(transfer)),
        "QtyAndAcctDtls/SfkpgAcct/Id": rules.account(transfer.from_nature, "L10"),
        "SttlmParams/SctiesTxTp/Cd": "OWNE",
        "RcvgSttlmPties/Pty1/SfkpgAcct/Id": rules.account(
            transfer.to_nature or transfer.from_nature, transfer.sub_account
        ),
        "RcvgSttlmPties/Pty1/AddtlInf/PtyCtctDtls": " ".join(rules.contact_details(transfer)),
    }
    return {path: value for path, value in fields.items() if value}


def _contact_lines(details: list[str]) -> list[str]:
    """Cut between words, if the field has room for that."""
    lines = [line for detail in details for line in wrap(detail, _LINE, drop_whitespace=False)]
    if len(lines) > _CONTACT_LINES:
        lines = [
            detail[start : start + _LINE] for detail in details for start in range(0, len(detail), _LINE)
        ]
    # A line that starts with a hyphen would end the message.
    return [f".{line[1:]}" if line.startswith("-") else line for line in lines]


def _number(transfer: Transfer) -> str:
    whole, _, part = f"{transfer.quantity:f}".partition(".")
    return f"{whole},{part}"


def _sequence(name: str, fields: list[str]) -> list[str]:
    return [f":16R:{name}", *fields, f":16S:{name}"]
