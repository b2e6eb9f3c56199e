"""Learn the letter reader's weights from the labelled letters, and write them beside it."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from bot.readers import letter
from bot.readers.letter.scoring import Weights
from training.examples import Example, examples
from training.fitting import Question, fit
from training.lessons import lessons

_FOLDER = Path(letter.__file__).with_name("weights")


def questions_of(labelled: Iterable[Example]) -> dict[str, list[Question]]:
    """By scorer."""
    questions = defaultdict(list)
    for example in labelled:
        for scorer, question in lessons(example):
            questions[scorer].append(question)
    return questions


def as_a_table(weights: Weights) -> str:
    """A clue a line, in order, so that a change shows in a diff."""
    answers = sorted(weights)
    clues = sorted({clue for of_answer in weights.values() for clue in of_answer})
    rows = ([clue, *(str(weights[answer].get(clue, "")) for answer in answers)] for clue in clues)
    return "".join("\t".join(row) + "\n" for row in (["clue", *answers], *rows))


def main() -> None:
    for scorer, questions in questions_of(examples()).items():
        table = as_a_table(fit(questions))
        (_FOLDER / f"{scorer}.tsv").write_text(table, encoding="utf-8")
        print(f"{scorer}: {len(questions)} questions, {table.count(chr(10)) - 1} clues")


if __name__ == "__main__":
    main()
