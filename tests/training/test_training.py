from bot.readers.letter.scoring import ALWAYS
from training.__main__ import as_a_table, questions_of
from training.examples import examples
from training.fitting import Option, Question, fit


def question(letter, right):
    options = (Option("payment_date", frozenset({clue}), clue == right) for clue in ("effective", "approved"))
    return Question(letter, tuple(options))


def test_the_clue_of_the_right_option_gains_and_its_rivals_loses():
    weights = fit([question(f"letter {number}", "effective") for number in range(20)])["payment_date"]

    assert weights["effective"] > 0 > weights["approved"]


def test_when_no_option_is_ever_right_all_of_them_lose():
    weights = fit([question(f"letter {number}", None) for number in range(20)])["payment_date"]

    assert max(weights.values()) < 0


def test_a_clue_that_one_letter_alone_shows_is_not_learnt():
    odd = Question("odd one", (Option("payment_date", frozenset({"adour"}), True),))

    assert (
        "adour" not in fit([odd, odd, question("a", "effective"), question("b", "effective")])["payment_date"]
    )


def test_weights_are_written_a_clue_a_line():
    table = as_a_table({"old": {ALWAYS: -5, "left": 90}, "new": {ALWAYS: 3}})

    assert table == "clue\tnew\told\nalways\t3\t-5\nleft\t\t90\n"


def test_every_scorer_has_its_lessons_in_the_first_examples():
    first = [example for example, _ in zip(examples(), range(30), strict=False)]

    assert set(questions_of(first)) == {"event", "isins", "dates", "figures", "phrases", "scope", "tone"}
