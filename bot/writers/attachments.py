"""A draft holds what its attachments say. The files themselves are drawn when they are needed."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from bot.rules.forms import Reclaim
from bot.writers import agent_papers
from bot.writers.texts import texts_in


def drawn(attachment: Mapping[str, Any], templates: Path | None) -> bytes:
    from bot.writers import reclaim_form

    if attachment["form"] == "rows-xlsx":
        return agent_papers.as_workbook(attachment["title"], attachment["rows"])
    draw = {"reclaim-pdf": reclaim_form.as_pdf, "reclaim-xlsx": reclaim_form.as_workbook}[attachment["form"]]
    return draw(
        TypeAdapter(Reclaim).validate_python(attachment["fields"]),
        texts_in(attachment["language"], templates),
        onel=attachment.get("onel", False),
    )
