"""Reading the configuration file, and naming each wrong setting with its fix."""

import tomllib
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from bot.errors import SettingsError
from bot.settings.model import Settings


def load(path: Path | None) -> Settings:
    if path is None:
        return Settings.model_validate({})
    try:
        data = tomllib.loads(path.read_text(encoding="utf-8-sig"), parse_float=Decimal)
        return Settings.model_validate(data, context={"folder": path.resolve().parent})
    except OSError as fault:
        raise SettingsError(f"{path}: {fault.strerror}; check --config and OSTBOT_CONFIG") from fault
    except ValidationError as faults:
        raise SettingsError("\n".join(f"{path}: {_explain(error)}" for error in faults.errors())) from None
    except ValueError as fault:
        raise SettingsError(f"{path} is not valid TOML in UTF-8: {fault}") from fault


def _explain(fault: ErrorDetails) -> str:
    where = "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in fault["loc"])[1:]
    match fault["type"]:
        case "extra_forbidden" | "unexpected_keyword_argument":
            known = _settings_beside(fault["loc"])
            close = get_close_matches(str(fault["loc"][-1]), known, n=1)
            fix = f"did you mean {close[0]}?" if close else f"the settings here are {', '.join(known)}"
            problem = f"no such setting; {fix}"
        case "missing":
            problem = "this setting is required; add it"
        case "tuple_type" if isinstance(fault["input"], dict):
            problem = f"write the section as [[{where}]], with double brackets"
        case "tuple_type" | "frozen_set_type":
            problem = "write a list, in square brackets"
        case _:
            problem = fault["msg"].removeprefix("Value error, ")
    return f"{where}: {problem}" if where else problem


def _settings_beside(location: tuple[int | str, ...]) -> list[str]:
    section: Any = Settings
    for step in location[:-1]:
        if isinstance(step, str):
            hint: Any = section.model_fields[step].annotation
            section = (get_args(hint) or (hint,))[0]
    return list(getattr(section, "model_fields", None) or section.__dataclass_fields__)
