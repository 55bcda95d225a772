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
