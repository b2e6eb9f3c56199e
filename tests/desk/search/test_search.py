import pytest
from sqlalchemy import select

from bot.desk import scheduler
from bot.store.tables import MailText
from tests.support.documents import docx, paragraph
from tests.support.office import Office
from tests.support.samples import BOND, CLAIMANT, IBAN, claim, mail

INVOICE = mail(
    "Facture de 1 250,00 € pour l’entretien des locaux.",
    sender="Régie des Cévennes <compta@regie.example>",
    subject="Facture de février",
    attachment=("détail.docx", docx(paragraph("Nettoyage des verrières"))),
)


def found(office, *words):
    answer = office.do("search", *words)
    return [hit["id"] for hit in (*answer["cases"], *answer["mail"])]


def test_cases_and_mail_are_found_by_any_word_figure_or_identifier(office):
    office.receive(claim(), INVOICE)
    for query in [
        "verrieres",
        "FÉVRIER",
        "1250.00",
        "compta@regie.example",
        "cevennes",
        "detail.docx",
        "entre*",
    ]:
        assert found(office, query) == ["MAIL-2"], query
    for query in [BOND, "FR76 9999 9997 4066 3550 5885 163", "300 005,00", "viaduc nordhavn", "15 mars 2027"]:
        assert found(office, *query.split()) == ["OST-1", "MAIL-1"], query
    assert found(office, CLAIMANT) == ["MAIL-1"]
    assert found(office, "OST-1") == ["OST-1"]
    assert found(office, "viaduc", "verrieres") == []


def test_a_hit_shows_its_subject_its_words_and_its_case(office):
    office.receive(claim(), INVOICE)
    assert "Facture de février\n    Facture de 1 250,00 €" in office.type("search", "1250").stdout
    assert "Our claim  (OST-1)" in office.type("search", IBAN).stdout


def test_a_case_is_found_by_its_values_of_today_and_by_what_people_wrote_on_it(office):
    office.receive(claim())
    office.do("set", "1", "security_name", "Aqueduc")
    office.do("close", "1", "--reason", "réglé par téléphone")
    assert (found(office, "aqueduc", "telephone"), found(office, "viaduc")) == (["OST-1"], ["MAIL-1"])


def test_no_character_of_a_query_is_an_operator(office):
    office.receive(mail("alpha or beta near gamma not delta and terms"))
    for query in [
        '"alpha',
        "alpha OR beta",
        "NEAR(alpha beta)",
        "terms:alpha",
        "alpha & !beta",
        "^alpha'\\",
        "alpha:*",
    ]:
        assert found(office, query) == ["MAIL-1"], query
    for query in ["alpha OR omega", "'; DROP TABLE cases; --", "é" * 5000, "a\x00b", "%_% x", "\udce9 x"]:
        assert found(office, query) == [], query
    assert {office.refusal("search", query) for query in ["*", '""', " "]} == {"nothing-to-search"}
    assert office.refusal("search", *(f"w{number}" for number in range(100))) == "too-many-words"


def test_the_pieces_are_looked_for_only_when_nothing_holds_the_whole(office):
    office.receive(mail("lots 100 et 250"))
    assert office.do("search", "100", "250")["loose"]
    office.receive(mail("100 250 titres"))
    assert found(office, "100", "250") == ["MAIL-2"]


def test_the_latest_come_first_and_more_is_said(office):
    office.receive(*(mail(f"bulletin {number}") for number in range(3)))
    assert found(office, "bulletin", "--limit", "2") == ["MAIL-3", "MAIL-2"]
    assert office.do("search", "bulletin", "--limit", "2")["more"]["mail"]


def test_a_huge_or_odd_text_is_indexed_to_its_last_word(office):
    figures = "\n".join(f"{number}{'7' * 60}" for number in range(20_000))
    office.receive(mail(f"{'x' * 3000} 東京 l'a\\b:c\n{figures}\nzéphyr"))
    assert found(office, "zephyr", "東京") == ["MAIL-1"]


def test_what_is_ingested_is_found_with_no_service_running(office, tmp_path):
    (path := tmp_path / "invoice.eml").write_bytes(INVOICE)
    office.do("ingest", path)
    assert found(office, "verrieres") == ["MAIL-1"]


def test_erased_mail_is_no_longer_found_or_shown(office):
    office.configure(storage={"retention_days": 30})
    office.receive(INVOICE)
    office.now = "2027-05-10T09:30"
    scheduler.tick(desk := office.desk())
    assert found(office, "verrieres") == office.do("inbox")["inbox"] == []
    assert office.refusal("show", "MAIL-1") == "mail-is-erased"
    with desk.read_only() as work:
        assert work.session.scalars(select(MailText)).all() == []


@pytest.mark.parametrize("into", ["sqlite", "postgresql"])
def test_the_inbox_and_the_index_survive_a_backup_into_either_database(office, into, tmp_path, request):
    office.receive(claim(), INVOICE, mail("Lunch"))
    office.do("dismiss", "MAIL-3", "--reason", "seen")
    office.do("backup", tmp_path / "backup.db")
    other = Office(tmp_path / "other")
    if into == "postgresql":
        other.configure(storage={"url": request.getfixturevalue("postgres").new_database()})
    other.do("restore", tmp_path / "backup.db")
    assert other.do("status")["unindexed"] == 0
    for command in (["search", "1250"], ["search", BOND], ["inbox", "--all"], ["show", "MAIL-3"]):
        assert other.do(*command) == office.do(*command)
    other.do("put-back", "MAIL-3")
