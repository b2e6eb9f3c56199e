import pytest

from bot.rules.forms import Reclaim
from bot.rules.matching import check_addressee


@pytest.mark.parametrize(
    ("written", "ours", "codes"),
    [
        ("Banque d’Armor", "Banque d'Armor", []),
        ("Lutèce–Titres", "Banque Lutece", []),
        ("Banque d’Anjou", "Banque d’Armor", ["other-firm"]),
    ],
)
def test_typeset_punctuation_parts_the_words_of_a_name(written, ours, codes):
    assert [one.code for one in check_addressee(Reclaim(counterparty=written), ours)] == codes
