"""The reference answers of `cases/`, through the public interface."""

import json
from pathlib import Path

import pytest

import retailsim as rs

CASES = [
    pytest.param(case, id=f"{file.stem}:{case['id']}")
    for file in sorted((Path(__file__).parent / "cases").glob("*.json"))
    for case in json.loads(file.read_text(encoding="utf-8"))["cases"]
]


def flatten(value, prefix=""):
    if not isinstance(value, dict):
        return {prefix[1:]: value}
    return {
        path: leaf
        for key, inner in value.items()
        for path, leaf in flatten(inner, f"{prefix}.{key}").items()
    }


@pytest.mark.parametrize("case", CASES)
def test_reference_case(case):
    options = {"replications": case["replications"], "seed": 1} if "replications" in case else {}
    verb = getattr(rs, case["verb"])
    got = flatten(verb(case["scenario"], case.get("policy", "optimal"), **options).to_dict())
    for path, test in case["expect"].items():
        if "mean" in test:
            mean, se = got[f"{path}.mean"], got[f"{path}.se"]
            assert abs(mean - test["mean"]) <= 4.5 * se + test.get("tol", 1e-9), path
            assert se <= test.get("max_se", se), path
        elif "set" in test:
            assert sorted(map(str, got[path])) == sorted(map(str, test["set"])), path
        elif "is" in test:
            assert got[path] == test["is"], path
        elif "value" in test:
            assert abs(got[path] - test["value"]) <= test["tol"], path
        else:
            assert {"min", "max"} & set(test), path
            assert test.get("min", got[path]) <= got[path] <= test.get("max", got[path]), path
