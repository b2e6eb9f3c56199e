import pytest

from bot.rules.transfer import Transfer, comment, contact_details


@pytest.mark.parametrize(
    ("client", "written"),
    [("Søren Łukasz", "SOREN LUKASZ"), ("Jean–Pierre Weiß", "JEAN-PIERRE WEISS"), ("A·B", "A B")],
)
def test_a_clients_name_keeps_its_letters_and_its_words(client, written):
    assert contact_details(Transfer(client=client)) == [f"ADD/{written}"]


def test_no_comment_is_made_up_for_a_transfer_that_is_silent_on_its_owner():
    assert comment(Transfer(year=2015)) is None
    assert comment(Transfer(year=2015, owner_change=False)) == "TP2015    NBEN"
