"""`network-design` beside the plain arc model in the same solver.

    python benchmarks/network_design.py [--base FOLDER] [--rcsp FOLDER] [--plain-seconds 30]
                                        [--seconds 15] [--each]

`--base` is a scenario to use in place of a generated one. `--rcsp` holds any of the files
rcspN.txt of Beasley and Christofides (1989), from the OR-Library. `--seconds` limits each step
that has no target. `--each` tries each rounding rule and family of cuts alone, which takes minutes.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from timing import report, seconds

import retailsim as rs
from retailsim.models.mip import Deadline
from retailsim.models.network_design.arc_form import ArcForm
from retailsim.models.network_design.bounds import plain_form
from retailsim.models.network_design.cuts import FAMILIES
from retailsim.models.network_design.subgraph import subgraphs_of
from retailsim.scenarios.kinds.network_design.arrays import Arrays

KIND = "network-design"
RCSP_OPTIMA = {"rcsp1": 131, "rcsp3": 2, "rcsp7": 6, "rcsp13": 448}


def timed(scenario: Any, policy: str = "optimal", **planning: Any) -> tuple[dict[str, Any], float]:
    """A solution, and the seconds that it took."""
    loaded = rs.load(scenario, {f"planning.{key}": value for key, value in planning.items()})
    start = time.perf_counter()
    return rs.solve(loaded, policy).to_dict(), time.perf_counter() - start


def outcome(solution: dict[str, Any], taken: float) -> tuple[object, ...]:
    """The status, cost, gap and seconds."""
    gap = f"{solution['gap']:.1%}" if "gap" in solution else ""
    return solution["status"], f"{solution['predicted']['cost']:g}", gap, taken


def against_plain_model(scenario: Any, plain_seconds: float, limit: float, *, each: bool) -> float:
    """Report each policy and the plain model, and return the best cost."""
    best, taken = timed(scenario)
    rows = [("optimal", *outcome(best, taken))]
    start, deadline = time.perf_counter(), Deadline(plain_seconds)
    plain = plain_form(Arrays(scenario).network, "highs", deadline).solver.solve(deadline)
    found = (f"{plain.objective:g}", f"{plain.gap:.1%}") if plain.gap is not None else ("", "")
    label = f"plain arc model, limited to {plain_seconds:g} s"
    rows.append((label, plain.status, *found, time.perf_counter() - start))
    for rule in range(1, 6) if each else [1]:
        rounded = timed(scenario, "lp-heuristic", rule=rule, time_limit=limit)
        rows.append((f"lp-heuristic, rule {rule}", *outcome(*rounded)))
    rows.append(("cheapest-routes", *outcome(*timed(scenario, "cheapest-routes"))))
    title = f"{scenario.name} (target: a proof in about 20 s)"
    report(title, ["planner", "status", "cost", "gap", "seconds"], rows)
    return best["predicted"]["cost"]


def root_gaps(scenario: Any, optimum: float, limit: float, *, each: bool) -> None:
    """Report the relaxations, and what cuts do for the arc form."""
    bounds = timed(scenario, "cheapest-routes", bounds=True)[0]["bounds"]
    network = Arrays(scenario).network
    alone = {family: [family] for family in FAMILIES if each}
    for name, families in {**alone, "all cuts": FAMILIES}.items():
        form = ArcForm(network, subgraphs_of(network), "highs", Deadline())
        form.relax(Deadline())
        form.strengthen(families, Deadline(limit), target=optimum, stall=0.02)
        bounds[f"preprocessed with {name}"] = form.value
    rows = [(name, f"{value:.2f}", f"{1 - value / optimum:.2%}") for name, value in bounds.items()]
    report("Root gaps (target: strong under 1.5%)", ["relaxation", "bound", "gap"], rows)


def too_many_routes(limit: float) -> None:
    """Report instances whose time limits are so loose that their routes cannot be listed."""
    rows = []
    for nodes, commodities, slack in (50, 50, 1.6), (200, 100, 1.4):
        scenario = rs.generate(KIND, {"nodes": nodes, "commodities": commodities})
        for commodity in scenario["commodities"]:
            commodity["max_time"] *= slack
        alone = f"{timed(scenario, 'cheapest-routes')[0]['predicted']['cost']:g}"
        rows.append((scenario["name"], slack, alone, *outcome(*timed(scenario, time_limit=limit))))
    columns = ["instance", "max_time ×", "cheapest-routes", "status", "cost", "gap", "seconds"]
    report(f"Too many routes to list, limited to {limit:g} s", columns, rows)


def read_rcsp(path: Path) -> dict[str, Any]:
    """A shortest path problem with resource limits, as a scenario with one commodity."""
    numbers: Iterator[int] = map(int, path.read_text(encoding="ascii").split())

    def take(count: int) -> list[int]:
        return [next(numbers) for _ in range(count)]

    nodes, arc_count, resources = take(3)
    least, most, at_nodes = take(resources), take(resources), take(nodes * resources)
    if any(least) or any(at_nodes):
        raise SystemExit(f"{path}: lower limits and weights on nodes are not supported.")
    arcs, weights = [], []
    for arc in range(arc_count):
        tail, head, cost, *amounts = take(3 + resources)
        arcs.append({"name": arc, "origin": tail, "destination": head, "fixed_cost": cost})
        weights += [{"arc": arc, "metric": m, "value": value} for m, value in enumerate(amounts)]
    return {
        "kind": KIND,
        "arcs": arcs,
        "commodities": [{"name": "path", "origin": 1, "destination": nodes}],
        "weights": weights,
        "limits": [{"commodity": "path", "metric": m, "value": v} for m, v in enumerate(most)],
    }


def shortest_paths(folder: Path) -> None:
    """Report each file's optimum in both forms, beside the known one."""
    rows = []
    for path in sorted(folder.glob("rcsp*.txt"), key=lambda path: (len(path.name), path.name)):
        scenario, known = read_rcsp(path), RCSP_OPTIMA.get(path.stem, "")
        for formulation in "route", "arc":
            solution, taken = timed(scenario, formulation=formulation)
            cost = solution["predicted"].get("cost", "")
            rows.append((path.stem, formulation, solution["status"], cost, known, taken))
    report("OR-Library", ["problem", "form", "status", "cost", "known optimum", "seconds"], rows)


def simulation(scenario: Any) -> None:
    """Report shipments a second on each engine, with delays, failures and detours."""
    world = {
        "time_factor": {"dist": "lognormal", "mean": 1, "sd": 0.2},
        "node_delay": {"dist": "exponential", "mean": 5},
        "failure_probability": 0.02,
        "reroute": True,
    }
    rough = rs.load(scenario, {"world": world})

    def rate(engine: str, replications: int) -> float:
        options = {"engine": engine, "replications": replications, "workers": 1}
        taken = seconds(lambda: rs.simulate(rough, "cheapest-routes", **options), repeats=1)
        return replications * len(rough.commodities) / taken

    fast, agents = rate("fast", 10_000), rate("agents", 100)
    rows = [("fast", fast, fast / agents), ("agents", agents, 1.0)]
    report("Simulation", ["engine", "shipments a second", "ratio"], rows)


def main(arguments: list[str] | None = None) -> None:
    """Run the benchmarks."""
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--base", type=Path)
    parser.add_argument("--rcsp", type=Path)
    parser.add_argument("--plain-seconds", type=float, default=30)
    parser.add_argument("--seconds", type=float, default=15)
    parser.add_argument("--each", action="store_true")
    options = parser.parse_args(arguments or [])
    rs.solve(KIND)  # so that no timing includes imports or compiling
    scenario = rs.load(options.base or rs.generate(KIND))
    best = against_plain_model(scenario, options.plain_seconds, options.seconds, each=options.each)
    root_gaps(scenario, best, options.seconds, each=options.each)
    too_many_routes(options.seconds)
    if options.rcsp:
        shortest_paths(options.rcsp)
    simulation(scenario)


if __name__ == "__main__":
    main(sys.argv[1:])
