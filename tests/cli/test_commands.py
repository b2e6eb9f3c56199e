import subprocess
import sys

import pytest

from tests.support.samples import claim, letter


@pytest.mark.parametrize(
    ("language", "words", "line"),
    [
        ("en", "transform --quantity 22 --new 5 --old 3 --fraction-price 9", "22 × 5/3 = 36 + 2/3"),
        ("fr", "transform --quantity 22 --new 5 --old 3 --fraction-price 9,5", "2/3 × 9,50 = 6,33\xa0EUR"),
        (
            "en",
            "reclaim --quantity 100000 --price 101,5 --percent --amount 101620.55",
            "owes the seller 120.55",
        ),
        ("fr", "reclaim --quantity 100 --price 3 --amount 290", "Le vendeur doit 10,00\xa0EUR à l’acheteur"),
        ("en", "merger --quantity 1 --ratio 2.1 --decimals 0 --nav 41.05 --onel", "Not paid"),
        ("fr", "merger --quantity 24 --ratio 17/24 --decimals 0 --nav 1 --soulte 0,5", "Soulte : 24 × 0,50"),
        ("en", "dates --payment-date 19/03/2027 --cycle 2", "Tuesday 16 March 2027 at the latest"),
        ("fr", "dates --payment-date 2027-03-26", "n’est pas un jour ouvré"),
    ],
)
def test_a_calculation_shows_its_working_and_stores_nothing(office, language, words, line):
    office.configure(desk={"language": language})
    assert line in office.type("calc", *words.split()).stdout
    assert not (office.folder / "data/ostbot.db").exists()


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("calc transform --quantity 22 --new 5 --old 0", "--old"),
        ("calc reclaim --quantity NaN --price 3", "--quantity"),
        ("calc reclaim --quantity 12,500 --price 3", "12500 or 12.500"),
        ("calc dates --payment-date 2027-02-30", "--payment-date"),
        ("show OST-99999999999999999999", "No case"),
    ],
)
def test_a_wrong_value_is_named_with_status_2(office, words, named):
    result = office.type(*words.split())
    assert result.exit_code == 2
    assert named in result.stderr


def test_calc_loads_neither_storage_nor_readers():
    script = (
        "import sys; from bot.cli.app import app\n"
        "app('calc reclaim --quantity 1 --price 3'.split(), standalone_mode=False)\n"
        "print(sorted({'sqlalchemy', 'pydantic', 'pypdfium2'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).endswith("EUR\n[]\n")


def test_read_gives_fields_result_evidence_and_findings(office, tmp_path):
    (path := tmp_path / "claim.eml").write_bytes(claim(claimed_amount="6.00"))
    found, missing = office.do("read", path, "nowhere.pdf", status=1)["files"]
    (document,) = found["documents"]
    assert (document["fields"]["quantity"], document["result"]["payer"]) == ("100", "buyer")
    assert "6.00" in document["evidence"]["claimed_amount"]["text"]
    assert [one["code"] for one in document["findings"]] == ["amount-differs"]
    assert missing["documents"][0]["kind"] == "unreadable"


def test_read_explains_the_kind_and_what_was_proposed(office, tmp_path):
    (path := tmp_path / "letter.txt").write_text(
        "Notice to shareholders: Orne Bond (LU0095516430) will be merged into Eure World (LU0091576123) on "
        "18 June 2027. Dealing resumes on 22 June 2027."
    )
    (plainly,) = office.do("read", path)["files"]
    (explained,) = office.do("read", "--explain", path)["files"]

    rulings = explained["documents"][0]["rulings"]
    assert "kinds" not in plainly
    assert (explained["kinds"][0]["kind"], explained["kinds"][0]["lacking"]) == ("notice", [])
    assert {(ruling["field"], ruling["value"], ruling["outcome"]) for ruling in rulings} >= {
        ("payment_date", "2027-06-18", "accepted"),
        ("payment_date", "2027-06-22", "outweighed"),
        (None, "2027-06-22", "explained"),
    }


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("words", ["cases", "show 1", "show 2", "reminders", "outbox --all", "close 2"])
def test_every_view_is_worded_in_both_languages(office, language, words):
    office.configure(desk={"language": language})
    office.receive(claim(security_name="VIADUC \x1b[2J"), letter())
    shown = office.type(*words.split()).stdout
    assert "OST-" in shown
    assert "None" not in shown
    assert "\x1b" not in shown


def test_the_demo_gives_the_same_day_twice_and_spares_a_folder_that_is_not_its_own(office):
    first, second = (office.type("demo").stdout for _ in range(2))
    assert first == second
    kinds = [(case["kind"], case["errors"]) for case in office.do("demo")["cases"]]
    assert kinds[:3] == [("reclaim", []), ("reclaim", ["amount-differs"]), ("notice", [])]
    assert office.refusal("demo", "--folder", office.folder) == "folder-in-use"
