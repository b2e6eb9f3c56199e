import pytest

from bot.rules.transfer import Transfer, contact_details


@pytest.mark.parametrize(
    ("client", "written"),
    [("Søren Łukasz", "SOREN LUKASZ"), ("Jean–Pierre Weiß", "JEAN-PIERRE WEISS"), ("A·B", "A B")],
)
def test_a_clients_name_keeps_its_letters_and_its_words(client, written):
    assert contact_details(Transfer(client=client)) == [f"ADD/{written}"]
