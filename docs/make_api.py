"""Write docs/api.md, or the file that is named, from the docstrings of the public names."""

import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

import retailsim as rs
from retailsim import extend
from retailsim.analysis.results.result import Result
from retailsim.analysis.storage.saved import SavedResult

INTRODUCTION = """\
# API reference

Made from the docstrings by `python docs/make_api.py`. Only these names are public.
"""
SECTION = re.compile(r"^(Args|Attributes|Raises|Returns):\n((?:(?: .*)?\n)+)", re.MULTILINE)


def prose(thing: object) -> str:
    """A docstring as Markdown, with each of its sections as a list."""

    def listed(section: re.Match[str]) -> str:
        entries = re.split(r"\n(?=\S)", textwrap.dedent(section[2]).strip())
        items = (re.sub(r"^(\*{0,2}\w+):", r"`\1`:", " ".join(each.split())) for each in entries)
        return f"{section[1]}:\n\n" + "".join(f"- {item}\n" for item in items) + "\n"

    return SECTION.sub(listed, f"{inspect.getdoc(thing)}\n").strip()


def call(name: str, function: object) -> str:
    """How a function or a class is called, without the annotations."""
    parts, starred = [], False
    for each in inspect.signature(function).parameters.values():
        starred |= each.kind is each.VAR_POSITIONAL
        if each.kind is each.KEYWORD_ONLY and not starred:
            parts, starred = [*parts, "*"], True
        plain = isinstance(each.default, str | int | float | None) or each.default is each.empty
        parts.append(str(each.replace(annotation=each.empty)) if plain else f"{each.name}=...")
    return f"{name}({', '.join(part for part in parts if part != 'self')})"


def is_ours(thing: object) -> bool:
    """Whether it is a class or a function of this package."""
    is_code = inspect.isclass(thing) or inspect.isfunction(inspect.unwrap(thing))
    return is_code and thing.__module__.startswith("retailsim.")


def members(owner: type) -> Iterator[str]:
    """A line for each public method and property, inherited from our own classes too."""
    for name in sorted({name for base in owner.__mro__ if is_ours(base) for name in vars(base)}):
        member = inspect.getattr_static(owner, name)
        is_property = hasattr(member, "fget") or hasattr(member, "attrname")
        if name.startswith("_") or not (is_property or inspect.isfunction(member)):
            continue
        if summary := (inspect.getdoc(getattr(owner, name)) or "").partition("\n")[0]:
            yield f"- `{name if is_property else call(name, member)}`: {summary}"


def entry(name: str, thing: object) -> str:
    """The section on one name."""
    is_called = not inspect.isclass(thing) or "__init__" in vars(thing)
    usage = f"`{call(name, thing)}`" if is_called and not is_result(thing) else ""
    listed = "\n".join(members(thing)) if inspect.isclass(thing) else ""
    return "\n\n".join(filter(None, [f"### {name}", usage, prose(thing), listed])) + "\n"


def is_result(thing: object) -> bool:
    """Whether users only ever receive it from a verb."""
    return inspect.isclass(thing) and thing.__module__.startswith("retailsim.analysis.")


def page() -> str:
    """The whole reference."""
    names = {name: getattr(rs, name) for name in rs.__all__}
    results = {
        each.__name__: each
        for name, module in sorted(sys.modules.items())
        if name.startswith("retailsim.analysis.")
        for each in vars(module).values()
        if is_result(each) and issubclass(each, Result | SavedResult) and each is not Result
    }
    parts = {name: getattr(extend, name) for name in extend.__all__}
    others = ", ".join(f"`{name}`" for name, part in parts.items() if not is_ours(part))
    return "\n".join(
        [
            INTRODUCTION,
            "## retailsim\n",
            *(entry(name, thing) for name, thing in names.items()),
            "## Results\n",
            *(entry(name, results[name]) for name in sorted(results)),
            "## retailsim.extend\n",
            *(entry(name, part) for name, part in parts.items() if is_ours(part)),
            f"### Constants and types\n\n{others}\n",
        ]
    )


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("api.md")
    target.write_text(page(), encoding="utf-8")
