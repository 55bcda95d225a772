"""The solvers that are programs of their own."""

import os
import shutil

import pytest


def _solver(name, program):
    may_skip = not (shutil.which(program) or os.environ.get("CI"))
    return pytest.param(name, marks=pytest.mark.skipif(may_skip, reason=f"needs {program}"))


OUTSIDE_SOLVERS = [_solver("cbc", "cbc"), _solver("glpk", "glpsol")]
