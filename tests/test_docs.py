"""Every page under docs/ is run from top to bottom, in an empty folder.

- A block with `title="FILE"` after its language is saved under that name, for later blocks.
- `python` blocks are run, and share their variables.
- In `sh` blocks, each line that starts with `retailsim` is run, and must end with status 0, or
  with the one that a closing comment such as `# exit status 1` gives.
- `toml` blocks that have a `kind` are loaded.
- Each paragraph of a `text output` block must have been printed by the last block that ran.
"""

import io
import re
import shlex
import subprocess
import sys
import textwrap
import tomllib
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple

import pytest

import retailsim as rs

DOCS = Path(__file__).parents[1] / "docs"
FENCE = re.compile(
    r"^(?P<indent> *)```(?P<language>\w*)(?P<info>[^\n]*)\n(?P<code>.*?)^(?P=indent)```",
    re.MULTILINE | re.DOTALL,
)


class Block(NamedTuple):
    language: str
    title: str | None
    code: str
    line: int
    is_output: bool


def blocks_of(text):
    for fence in FENCE.finditer(text):
        title = re.search(r'title="([^"]+)"', fence["info"])
        line = text.count("\n", 0, fence.start("code"))
        code, is_output = textwrap.dedent(fence["code"]), "output" in fence["info"].split()
        yield Block(fence["language"], title and title[1], code, line, is_output)


def run_commands(code, cli):
    printed = ""
    for line in code.replace("\\\n", " ").splitlines():
        if line.startswith("retailsim "):
            expected = re.search(r"#.*exit status (\d)", line)
            words, target = shlex.split(line, comments=True)[1:], None
            if ">" in words:
                *words, _, target = words
            finished = cli(*words)
            assert finished.status == int(expected[1] if expected else 0), f"{line}\n{finished.err}"
            if target:
                Path(target).write_text(finished.out, encoding="utf-8")
            printed += finished.out + finished.err
    return printed


def assert_printed(shown, printed):
    """Line breaks and the width of rules depend on the terminal, so they do not count."""
    words = " ".join(printed.replace("─", " ").split())
    for paragraph in shown.replace("─", " ").split("\n\n"):
        assert " ".join(paragraph.split()) in words, printed


def run_page(page, cli):
    variables, printed = {"__name__": "__main__"}, ""
    for block in blocks_of(page.read_text(encoding="utf-8")):
        if block.title:
            Path(block.title).parent.mkdir(parents=True, exist_ok=True)
            Path(block.title).write_text(block.code, encoding="utf-8")
        if block.language == "python":  # padded, so that a traceback gives the line of the page
            with redirect_stdout(io.StringIO()) as out:
                exec(compile("\n" * block.line + block.code, str(page), "exec"), variables)
            printed = out.getvalue()
        elif block.is_output:
            assert_printed(block.code, printed)
        elif block.language == "sh":
            printed = run_commands(block.code, cli) or printed
        elif block.language == "toml" and re.search(r"^kind *=", block.code, re.MULTILINE):
            rs.load(block.title or tomllib.loads(block.code))


@pytest.fixture
def importable_folder(tmp_path, monkeypatch):
    """Let a page import the files that it saves, and let no later page find them."""
    monkeypatch.syspath_prepend(tmp_path)
    yield
    for file in tmp_path.glob("*.py"):
        sys.modules.pop(file.stem, None)


@pytest.mark.usefixtures("importable_folder")
@pytest.mark.parametrize(
    "page", sorted(DOCS.rglob("*.md")), ids=lambda page: page.relative_to(DOCS).as_posix()
)
def test_the_page_runs(page, cli):
    run_page(page, cli)


def test_the_readme_runs_and_its_test_command_is_that_of_ci(cli):
    readme = DOCS.parent / "README.md"
    run_page(readme, cli)
    (command,) = (
        b.code for b in blocks_of(readme.read_text(encoding="utf-8")) if "pytest" in b.code
    )
    assert command.strip() in (DOCS.parent / ".ci" / "run").read_text(encoding="utf-8")


def test_the_api_reference_is_that_of_the_docstrings(tmp_path):
    subprocess.run([sys.executable, DOCS / "make_api.py", tmp_path / "api.md"], check=True)
    made, kept = ((each / "api.md").read_text(encoding="utf-8") for each in (tmp_path, DOCS))
    assert made == kept, "Run python docs/make_api.py"


@pytest.mark.parametrize(
    ("block", "failure"),
    [
        ("```python\n1 / 0\n```", ZeroDivisionError),
        ("```python\nprint(1 + 1)\n```\n\n```text output\n3\n```", AssertionError),
        ("```sh\nretailsim solve \\\n  absent.toml\n```", AssertionError),
        ('- Indented:\n  ```toml\n  kind = "product-line"\n  ```', rs.ScenarioError),
    ],
)
def test_a_broken_block_fails_its_page(block, failure, cli, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"# A page\n\n{block}\n", encoding="utf-8")
    with pytest.raises(failure):
        run_page(page, cli)
