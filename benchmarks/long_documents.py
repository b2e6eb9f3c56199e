"""Dismissing long prospectuses and reports, beside pdftotext on the same files.

    python -m benchmarks.long_documents FOLDER

Every PDF of more than ten pages in the folder is timed. ostbot runs as it does in the service, in a worker that
has already started; the last line times `ostbot read` from cold instead. CPU time is read from /proc (Linux).
"""

import os
import resource
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from time import perf_counter, process_time
from typing import NamedTuple

import pypdfium2 as pdfium

from bot.readers import read

RUNS = 5
MOST_PAGES_OF_A_SHORT_FILE = 10


class Cost(NamedTuple):
    wall: float
    cpu: float


def cpu_so_far() -> float:
    """Of this process, of the commands that it has run, and of its workers, which are still alive."""
    ended = resource.getrusage(resource.RUSAGE_CHILDREN)
    workers = [
        pid for task in Path("/proc/self/task").iterdir() for pid in (task / "children").read_text().split()
    ]
    times = (Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13] for pid in workers)
    ticks = sum(int(user) + int(system) for user, system in times)
    return process_time() + ended.ru_utime + ended.ru_stime + ticks / os.sysconf("SC_CLK_TCK")


def cost_of(action: Callable[[], object]) -> Cost:
    wall, cpu = perf_counter(), cpu_so_far()
    action()
    return Cost(perf_counter() - wall, cpu_so_far() - cpu)


def race(label: str, *contenders: Callable[[], object]) -> None:
    """They take turns, so that a busy moment slows both."""
    rounds = [[cost_of(contender) for contender in contenders] for _ in range(RUNS)]
    ours, theirs = (Cost(*map(median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True))
    print(
        f"{label}: {ours.wall:.2f} s against {theirs.wall:.2f} s ({ours.wall / theirs.wall:.1f} times); "
        f"CPU {ours.cpu:.2f} s against {theirs.cpu:.2f} s ({ours.cpu / theirs.cpu:.1f} times)"
    )


def kinds_in(*files: Path) -> list[str]:
    return [document.kind for file in files for document in read(file.read_bytes(), file.name).documents]


def pdftotext(*files: Path) -> None:
    for file in files:
        subprocess.run(["pdftotext", "-q", file, os.devnull], check=True)


def from_cold(*files: Path) -> None:
    command = [Path(sys.executable).with_name("ostbot"), "read", *files]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)


def main(folder: Path) -> None:
    pages = {file: len(pdfium.PdfDocument(file)) for file in sorted(folder.glob("*.pdf"))}
    files = [file for file, count in pages.items() if count > MOST_PAGES_OF_A_SHORT_FILE]
    for file in files:
        label = f"{file.name}, {pages[file]} pages, read as {', '.join(kinds_in(file))}"
        race(label, partial(kinds_in, file), partial(pdftotext, file))
    race("all", partial(kinds_in, *files), partial(pdftotext, *files))
    race("all, from cold", partial(from_cold, *files), partial(pdftotext, *files))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
