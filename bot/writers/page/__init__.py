"""One HTML page that needs no other file, no network and no script."""

from base64 import b64encode
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateError

from bot.errors import SettingsError
from bot.resources import shipped
from bot.writers.controls import without_controls
from bot.writers.texts import Texts


def page(texts: Texts, overrides: Path | None, /, **values: object) -> bytes:
    jinja = _escaping(texts, overrides)
    try:
        style = without_controls(jinja.get_template("report/page.css").render())
        # The page's policy allows this one style sheet, by its digest, and nothing else.
        digest = b64encode(sha256(style.encode()).digest()).decode()
        html = jinja.get_template("report/page.html").render(values, style=style, digest=digest)
    except TemplateError as fault:
        raise SettingsError(f"desk.templates: correct layouts/report: {fault}") from fault
    return without_controls(html).encode()


def _escaping(texts: Texts, overrides: Path | None) -> Environment:
    """`texts` writes plain text. Here each of its phrases is escaped whole, as any other value is."""
    jinja = Environment(
        loader=FileSystemLoader([root / "layouts" for root in (overrides, shipped("templates")) if root]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.globals.update(say=texts.say, language=texts.language)
    jinja.filters.update(texts.filters)
    return jinja
