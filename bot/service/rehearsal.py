"""Running a desk's own templates on the example mails, since an undefined variable only shows when it is used."""

import logging
from contextlib import closing
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from bot.desk import scheduler
from bot.desk.intake.processing import handle_pending
from bot.desk.intake.receiving import Arrival, receive
from bot.desk.unit_of_work import Desk
from bot.desk.views import queries
from bot.desk.views.cases import case_view
from bot.errors import SettingsError
from bot.resources import shipped
from bot.rules.business_days import PARIS
from bot.settings import Settings
from bot.store.origin import Origin
from bot.store.states import CaseState
from bot.writers.texts import LANGUAGES, texts_in

_FIRST_DAY = datetime(2027, 3, 10, 9, 30, tzinfo=PARIS)
_LAST_DAY = datetime(2027, 5, 10, 9, 30, tzinfo=PARIS)


class _Faults(logging.Handler):
    """The desk logs a faulty template and carries on."""

    def __init__(self) -> None:
        super().__init__()
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info and isinstance(record.exc_info[1], SettingsError):
            self.messages.append(str(record.exc_info[1]))


def rehearse_templates(settings: Settings) -> None:
    faults, logger = _Faults(), logging.getLogger("bot.desk")
    logger.addHandler(faults)
    try:
        for language in LANGUAGES if settings.desk.templates else ():
            with TemporaryDirectory() as folder:
                desk = settings.desk.model_copy(update={"language": language})
                _rehearse(settings.model_copy(update={"desk": desk}).for_a_dry_run(Path(folder)))
    finally:
        logger.removeHandler(faults)
    if faults.messages:
        raise SettingsError("; ".join(dict.fromkeys(faults.messages)))


def unknown_variables(overrides: Path) -> list[str]:
    """The examples do not call for every text. A name that no shipped text uses is most likely mistyped."""
    known = {
        name for language in LANGUAGES for names in texts_in(language).variables().values() for name in names
    }
    return [
        f"{name} ({language}/{text})"
        for language in LANGUAGES
        for text, names in texts_in(language, overrides).variables().items()
        for name in sorted(names - known)
    ]


def _rehearse(settings: Settings) -> None:
    with closing(Desk(settings, lambda: _FIRST_DAY)) as desk:
        with desk.work() as work:
            for path in sorted((shipped("examples") / "inbox").iterdir()):
                receive(work, Arrival(path.read_bytes(), path.name, Origin()))
        handle_pending(desk)
        desk.clock = lambda: _LAST_DAY
        scheduler.tick(desk)
        with desk.read_only() as work:
            for case in queries.cases(work, list(CaseState), None):
                case_view(work, case)
