import random

import pytest

from bot.files.decoding import clean
from tests.support.reclaim_forms import CLAIM, SHORT, only_document, typed
from tests.support.unpacked import blocks, refusal


def spaced(fields):
    return ", ".join(f'"{field}"' if "," in field else field for field in fields) + "\n"


@pytest.mark.parametrize(
    "text",
    [
        typed().replace("\n", "\x03\n"),
        typed().replace("\n", "\0\0\0\0\n"),
        typed().replace(": ", ":\x02 "),
        typed({"Requestor": "\x1b[32mBanque Armorique\x1b[0m"}),
        "<html><pre>" + typed().replace("12,500", "12,\x02500&#2;&#x1F;"),
        typed({"Quantity": "9\u03369\u0336 12,500", "Trade ref": "\u20662703987824979074\u2069"}),
        spaced(label.replace("BIC", "BIC Code of the Beneficiary Bank") for label in SHORT)
        + spaced(SHORT.values()),
        "".join(map(spaced, SHORT.items())),
    ],
    ids=["end of text", "padded", "within lines", "coloured", "HTML", "struck", "spaced list", "spaced form"],
)
def test_an_untidy_claim_is_read(text):
    document = only_document(text)
    assert (document.fields, document.findings) == (CLAIM, [])


def test_one_control_character_does_not_spoil_a_short_table():
    assert blocks(b"Account;Quantity\n021\x01;12\n") == [[["Account", "Quantity"], ["021", "12"]]]


@pytest.mark.parametrize(
    "data", [random.Random(1).randbytes(400), b"\x01\0\0\0abc\0\0\0\0\x02", bytes(range(9)) * 9]
)
def test_binary_data_is_still_no_text(data):
    assert refusal(data) == ("unsupported-format", "")


@pytest.mark.parametrize(
    ("text", "cleaned"),
    [
        ("Lute\u0300ce", "Lutèce"),
        ("Lute`ce, Gle´nan, de´poˆt, rec¸u", "Lutèce, Glénan, dépôt, reçu"),
        ("R´ef´erence", "Référence"),
        ("LutÃ¨ce, 3 â‚¬", "Lutèce, 3 €"),
        ("l´exercice, qu´elle, the trade´s `date`, SÃO, grâce", None),
    ],
)
def test_an_accent_goes_back_on_its_letter(text, cleaned):
    assert clean(text) == (cleaned or text)


def test_a_letter_with_a_comma_on_each_line_is_no_table():
    lines = [f"As of {day} March, the fund is closed." for day in range(1, 12)]
    assert blocks("\n".join(lines).encode()) == lines
