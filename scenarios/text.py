"""Users' text: one spelling for each name, and a guard that keeps it from running as a formula."""

import re
import unicodedata

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_LINE_END = re.compile(r"\r\n?")
_PADDING = " \t\n\v\f\0\u200b\u3000\ufeff"


def tidy(text: str) -> str:
    """Text without the differences that nobody can see: padding, and ways to store a character."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", unify_line_ends(text))
        text = text.replace("\xa0", " ").replace("\u202f", " ")
    return text.strip(_PADDING)


def unify_line_ends(text: str) -> str:
    """Text with the line ends of Unix in place of those of Windows and old Macs."""
    return _LINE_END.sub("\n", text)


def marked(text: str) -> str:
    """A CSV file's text, with the byte-order mark without which Excel garbles its accents."""
    return text if text.isascii() else f"\ufeff{text}"


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run, or that looks guarded already."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """Undo `guard`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
