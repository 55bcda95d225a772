"""Linear and mixed-integer Pyomo models, solved within a deadline.

    deadline = Deadline(60)              # before the model is built, so that building counts
    solver = Solver(build_model())
    relaxed = solver.relax(deadline)     # add rows or columns, and relax again: it resumes
    outcome = solver.solve(deadline, gap=1e-6)

Importing this does not import Pyomo or HiGHS. Check every plan outside the solver.
"""

from .deadline import Deadline, OutOfTimeError
from .export import SUFFIXES, export
from .outcome import Method, Model, Outcome, SolverError, relative_gap
from .solver import Solver, require_solver

__all__ = [
    "SUFFIXES",
    "Deadline",
    "Method",
    "Model",
    "OutOfTimeError",
    "Outcome",
    "Solver",
    "SolverError",
    "export",
    "relative_gap",
    "require_solver",
]
