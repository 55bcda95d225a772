"""Print the lowest version of each dependency in pyproject.toml, as constraints for pip."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
extras = project["optional-dependencies"]
for_users = [line for extra in extras.keys() - {"test", "lint"} for line in extras[extra]]

lowest: dict[str, str | None] = {}
for requirement in project["dependencies"] + for_users:
    name = re.split(r"[^\w.-]", requirement)[0].lower()
    bound = re.search(r"[>~=]=\s*([\w.]+)", requirement.partition(";")[0])
    lowest[name] = bound[1] if bound else lowest.get(name)
lowest.pop(project["name"], None)

if unbounded := [name for name, version in lowest.items() if version is None]:
    sys.exit(f"pyproject.toml gives no lower bound for {', '.join(unbounded)}. Add one.")
print(*(f"{name}=={version}" for name, version in lowest.items()), sep="\n")
