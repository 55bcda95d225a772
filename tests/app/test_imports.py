"""import-linter finds cycles between siblings. This also finds those through an `__init__.py`."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[2]


def modules():
    for folder in "app", "agents", "analysis", "models", "scenarios", "sim":
        for path in (ROOT / folder).rglob("*.py"):
            parts = path.relative_to(ROOT).with_suffix("").parts
            yield ".".join(["retailsim", *parts[folder == "app" :]]), path


def test_no_module_imports_itself_by_any_route():
    paths = dict(modules())
    imports = {name.removesuffix(".__init__"): set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level:
                home = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                inner = (f"{home}.{each.name}" for each in node.names)
                imports[name.removesuffix(".__init__")] |= {
                    each if each in imports else home for each in inner
                }
    # It raises an error that lists the cycle. A stray name would be an import left unresolved.
    assert set(TopologicalSorter(imports).static_order()) == set(imports)


def test_no_class_name_is_used_twice():
    trees = (ast.parse(path.read_bytes()) for _, path in modules())
    names = Counter(x.name for tree in trees for x in tree.body if isinstance(x, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []
