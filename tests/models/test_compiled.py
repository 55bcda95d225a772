import subprocess
import sys

PLANNER = """
from typing import NamedTuple
from retailsim.models.compiled import compiled

class {name}(NamedTuple):
    cost: float

@compiled
def double(given):
    return 2 * given.cost

def run():
    print(double({name}(1.5)))
"""


def test_a_cache_that_names_a_class_which_is_gone_is_not_read(tmp_path):
    for name in "Before", "AfterRenaming":
        (tmp_path / "planner.py").write_text(PLANNER.format(name=name))
        command = [sys.executable, "-c", "import planner; planner.run()"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.stdout.strip() == "3.0", done.stderr


def test_an_edit_to_a_constant_in_another_file_is_not_hidden_by_the_cache(tmp_path):
    (package := tmp_path / "mine").mkdir()
    (package / "__init__.py").touch()
    (package / "middle.py").write_text("from .far import RATE\n")
    (package / "planner.py").write_text(
        "from retailsim.models.compiled import compiled\n"
        "from .middle import RATE\n"
        "@compiled\n"
        "def rate():\n"
        "    return RATE\n"
    )
    for rate in "2", "30":
        (package / "far.py").write_text(f"RATE = {rate}\n")
        command = [sys.executable, "-c", "from mine.planner import rate; print(rate())"]
        assert subprocess.check_output(command, cwd=tmp_path, text=True).strip() == rate
