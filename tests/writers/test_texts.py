import re
from dataclasses import fields
from pathlib import Path

import pytest

import bot
from bot.desk import history
from bot.errors import SettingsError
from bot.resources import shipped
from bot.writers.spelling import Spelling
from bot.writers.texts import LANGUAGES, Texts
from tests.support.samples import mt564

# In English these glossaries fall back on the code, which is a word already, or on a docstring.
CODES_AS_WORDS = ("state.", "purpose.", "value.", "help.")


def test_french_has_every_text_that_english_has():
    english, french = (shipped("templates") / language for language in LANGUAGES)
    assert {path.relative_to(english) for path in english.rglob("*.*")} == {
        path.relative_to(french) for path in french.rglob("*.*")
    }
    english, french = (set(Texts(language).phrases) for language in LANGUAGES)
    assert english <= french
    assert all(key.startswith(CODES_AS_WORDS) for key in french - english)


@pytest.mark.parametrize(
    ("call", "section"),
    [
        (r"Refused\(", "refusal"),
        (r"(?<![.\w])(?:error|warning|info)\(", "finding"),
    ],
)
def test_every_code_in_the_source_has_its_words(call, section):
    source = "".join(path.read_text() for path in Path(bot.__file__).parent.rglob("*.py"))
    used = {f"{section}.{code}" for code in re.findall(rf'{call}\s*"([a-z-]+)"', source)}
    assert used
    assert used - set(Texts("en").phrases) == set()


@pytest.mark.parametrize(("base", "section"), [(history.Line, "history"), (history.MailLine, "mail-history")])
def test_every_line_of_history_has_its_words_and_gives_them_their_values(base, section):
    variables = Texts("en").variables()
    assert base.__subclasses__()
    for line in base.__subclasses__():
        assert variables[f"{section}.{line.action}"] <= {field.name for field in fields(line)}


def test_an_undefined_variable_is_an_error():
    with pytest.raises(SettingsError, match="'case' is undefined"):
        Texts("en").say("refusal.not-a-claim")


def test_a_desk_overrides_one_phrase_and_keeps_the_rest(tmp_path):
    (tmp_path / "fr/phrases").mkdir(parents=True)
    (tmp_path / "fr/phrases/ours.toml").write_text('field.ratio = "Rapport"')
    texts = Texts("fr", tmp_path)
    assert (texts.label("legs.0.ratio"), texts.label("quantity")) == ("Rapport", "Quantité")


def test_outside_text_is_not_a_template():
    assert "{{ 7 * 7 }}" in Texts("en").say("refusal.no-such-case", text="{{ 7 * 7 }}")


@pytest.mark.parametrize(
    ("language", "amount", "day"),
    [("en", "1,234,567.50\xa0EUR", "1 March 2027"), ("fr", "1\u202f234\u202f567,50\xa0EUR", "1er mars 2027")],
)
def test_each_language_writes_numbers_and_dates_its_own_way(language, amount, day):
    spelling = Spelling(language)
    assert (spelling.money("1234567.5", "EUR"), spelling.day("2027-03-01")) == (amount, day)


def test_no_digit_is_lost_in_the_writing():
    assert Spelling("en").money("123456789012345678.1234567890123") == "123,456,789,012,345,678.1234567890123"


@pytest.mark.parametrize(
    ("where", "place"),
    [
        ("body, line 1", "corps du message, ligne 1"),
        ("body.docx, table 2, row 3", "body.docx, tableau 2, ligne 3"),
        ("claim.eml > body (2), line 4", "claim.eml > corps du message (2), ligne 4"),
        ("Dupont, fils.eml > body, line 4", "Dupont, fils.eml > corps du message, ligne 4"),
        ("claims.xlsx > Mars, cell B2", "claims.xlsx > Mars, cellule B2"),
    ],
)
def test_a_place_is_worded_in_french_and_a_file_keeps_its_name(where, place):
    assert Texts("fr").say("answer.place", where=where) == place


@pytest.mark.parametrize(
    ("language", "line"), [("en", "Cash: 101.5 % of the face amount"), ("fr", "Espèces : 101,5 % du nominal")]
)
def test_clients_are_told_of_a_price_in_per_cent_as_such(office, language, line):
    office.receive(mt564(terms=":90A::OFFR//PRCT/101,5"))
    office.do("set", "1", "language", language)
    assert line in " ".join(office.case()["draft"]["body"].split())


def test_a_phrase_that_does_not_exist_is_named_as_missing():
    with pytest.raises(SettingsError, match=r"finding\.large-recall is missing"):
        Texts("en").say("finding.large-recall")
