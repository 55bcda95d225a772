"""`retailsim run`."""

from pathlib import Path
from typing import Any

from ..parameters import PolicyOption
from ..scenario_commands import Answer, simulating


@simulating
def run(policy: PolicyOption = "optimal", **shared: Any) -> Answer:
    """Solve, validate, compare the policies, and write a report."""
    from ...analysis.storage.folder import FirstFree
    from ...analysis.verbs.run import run
    from ...scenarios.scenario import Provenance

    source = Path(Provenance.of(shared["scenario"]).source).resolve()
    name = source.parent.name if source.stem == "scenario" else source.stem
    shared["out"] = shared["out"] or FirstFree(Path("results", name))
    return run(policy=policy, **shared)
