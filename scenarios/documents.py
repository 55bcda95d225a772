"""Reading TOML and JSON files."""

import json
import tomllib
from pathlib import Path
from typing import Any

from .errors import ScenarioError


def read_document(path: Path) -> dict[str, Any]:
    """The keys of a JSON file, if it is named so, or else of a TOML file."""
    language = "JSON" if path.suffix.lower() == ".json" else "TOML"
    try:
        text = path.read_text(encoding="utf-8-sig")
        document = json.loads(text) if language == "JSON" else tomllib.loads(text)
    except OSError as error:
        raise ScenarioError(f"{path}: {error.strerror}. Check the path.") from error
    except UnicodeDecodeError as error:
        raise ScenarioError(f"{path}: this is not UTF-8 text. Save it as UTF-8.") from error
    except (ValueError, RecursionError) as error:
        raise ScenarioError(
            f"{path}: this is not valid {language}: {error}. Mend it there."
        ) from error
    if not isinstance(document, dict):
        raise ScenarioError(f"{path}: this is not a table of keys. Put its contents within {{ }}.")
    return document


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML if it is valid as that, and otherwise plain text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return text
