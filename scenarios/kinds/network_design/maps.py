"""Maps of a designed network. Nodes have no coordinates, so the arcs' times place them."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.patches import FancyArrowPatch

from ....sim.arrays import Floats
from ...display import COLORS, GREY, Axes, Picture, short
from ...solution import Plan
from .keys import NetworkDesign
from .rows import Arc
from .tables import stops, users_of_arcs

_MOST_NODES = 150
_MOST_NAMES = 60
_MOST_ARCS = 1000
_MOST_ROUTES = 7
_FAINT = "#DDE0E4"


class NetworkMap:
    """A plan's arcs and routes, with the share of each commodity that is on time."""

    def __init__(self, scenario: NetworkDesign, plan: Plan, on_time: Mapping[str, float]) -> None:
        self._scenario = scenario
        self._plan = plan
        self._on_time = on_time
        self._arcs = scenario.arc_named
        self._users = users_of_arcs(scenario, plan)
        self._load = {name: sum(c.quantity for c in self._users[name]) for name in plan["arcs"]}
        own = [each for each in scenario.commodities if each.name in plan["routes"]]
        worst = sorted(own, key=lambda each: (on_time[each.name], -each.quantity))[:_MOST_ROUTES]
        self._routes = {each.name: stops(each, plan, self._arcs) for each in worst}
        self._nodes = self._nodes_to_show()

    def of_arcs(self, basis: str) -> Picture:
        """The open arcs, by what they carry and how much of that is on time."""

        def draw(axes: Axes) -> None:
            closed = [arc for arc in self._scenario.arcs if arc.name not in self._load]
            self._lines(axes, closed, _FAINT, 0.7, "left closed")
            spare = [self._arcs[name] for name, load in self._load.items() if not load]
            self._lines(axes, spare, GREY, 1.2, "spare")
            share = {name: self._share_on_time(name) for name, load in self._load.items() if load}
            colors = ScalarMappable(Normalize(min(*share.values(), 95), 100), "viridis_r")
            widest = (5 if len(share) <= _MOST_NAMES else 2) / max(self._load.values())
            for arc in self._shown([self._arcs[name] for name in share]):
                width = 0.5 + widest * self._load[arc.name]
                (color,) = colors.to_rgba(np.array([share[arc.name]]))
                bend = 0.0 if arc.two_way else 0.08
                self._arrow(axes, arc.origin, arc.destination, bend, width, color, not arc.two_way)
            label = f"{basis} on-time share of the freight on the arc (%)"
            axes.figure.colorbar(colors, ax=axes, label=label, shrink=0.8)
            self._finish(axes)

        caption = "Thicker arcs carry more, and an arrow marks one way. Places are schematic."
        if len(self._nodes) < len(self._scenario.nodes):
            caption += f" It shows {len(self._nodes)} of {len(self._scenario.nodes):,} nodes."
        return Picture("The network", draw, caption, height=5.6)

    def of_routes(self, basis: str) -> Picture:
        """The least punctual routes, side by side over the open arcs."""

        def draw(axes: Axes) -> None:
            self._lines(axes, [self._arcs[name] for name in self._load], _FAINT, 2.5, "open arc")
            drawn: Counter[tuple[str, str]] = Counter()
            for (name, nodes), color in zip(self._routes.items(), COLORS, strict=False):
                for leg in pairwise(nodes):
                    drawn[leg] += 1
                    self._arrow(axes, *leg, 0.09 * drawn[leg], 1.8, color, True)
                axes.plot([], [], color=color, label=f"{short(name)}: {self._on_time[name]:.1%}")
            self._finish(axes)

        count = len(self._plan["routes"])
        caption = f"Each commodity's way to its destination, with its {basis} share on time."
        if count > len(self._routes):
            caption += f" These are the {len(self._routes)} least punctual of {count:,} routes."
        return Picture("Routes and on-time shares", draw, caption, height=5.0)

    def _nodes_to_show(self) -> list[str]:
        """All of a small network. Of a large one, those on the routes shown and the busiest."""
        if len(nodes := self._scenario.nodes) <= _MOST_NAMES:
            return nodes
        busiest = map(self._arcs.__getitem__, sorted(self._load, key=lambda a: -self._load[a]))
        ends = [end for arc in busiest for end in (arc.origin, arc.destination)]
        on_routes = [node for nodes in self._routes.values() for node in nodes]
        return list(dict.fromkeys([*on_routes, *ends]))[:_MOST_NODES]

    @cached_property
    def _place(self) -> Mapping[str, Floats]:
        """Kamada and Kawai's layout, in which an arc's length grows with its time."""
        arcs = self._shown(list(self._scenario.arcs))
        usual = float(np.mean([arc.time for arc in arcs])) or 1.0
        graph = nx.Graph()
        graph.add_nodes_from(self._nodes)
        for arc in arcs:
            graph.add_edge(arc.origin, arc.destination, weight=np.clip(arc.time / usual, 0.4, 2.5))
        distance = nx.floyd_warshall_numpy(graph, self._nodes)
        distance[np.isinf(distance)] = np.quantile(distance[np.isfinite(distance)], 0.8) + 1
        apart = {
            node: dict(zip(self._nodes, row, strict=True))
            for node, row in zip(self._nodes, distance, strict=True)
        }
        return dict(nx.kamada_kawai_layout(graph, dist=apart, pos=self._first_places(distance)))

    def _first_places(self, distance: Floats) -> dict[str, Floats]:
        """Classical scaling, as the layout can stay tangled if it starts from a circle."""
        centring = np.eye(len(distance)) - 1 / len(distance)
        spread, directions = np.linalg.eigh(-centring @ distance**2 @ centring / 2)
        places = directions[:, :-3:-1] * np.sqrt(np.abs(spread[:-3:-1]))
        places += np.random.default_rng(0).normal(0, 0.01, places.shape)
        return dict(zip(self._nodes, places, strict=True))

    def _share_on_time(self, arc: str) -> float:
        kept = sum(each.quantity * self._on_time[each.name] for each in self._users[arc])
        return 100 * kept / self._load[arc]

    def _shown(self, arcs: list[Arc]) -> list[Arc]:
        nodes = set(self._nodes)
        return [arc for arc in arcs if arc.origin in nodes and arc.destination in nodes]

    def _lines(self, axes: Axes, arcs: list[Arc], color: str, width: float, label: str) -> None:
        ends = [(self._place[a.origin], self._place[a.destination]) for a in self._shown(arcs)]
        if 0 < len(ends) <= _MOST_ARCS:
            axes.add_collection(LineCollection(ends, color=color, lw=width, label=label, zorder=1))

    def _arrow(
        self, axes: Axes, tail: str, head: str, bend: float, width: float, color: Any, tip: bool
    ) -> None:
        if tail in self._place and head in self._place:
            arrow = FancyArrowPatch(
                tuple(self._place[tail]),
                tuple(self._place[head]),
                arrowstyle="-|>" if tip else "-",
                connectionstyle=f"arc3,rad={bend}",
                mutation_scale=3 + 3 * width,
                shrinkB=4,
                color=color,
                lw=width,
                zorder=2,
            )
            arrow.set_in_layout(False)
            axes.add_artist(arrow)

    def _finish(self, axes: Axes) -> None:
        has_names = len(self._nodes) <= _MOST_NAMES
        x, y = np.transpose(list(self._place.values()))
        axes.scatter(x, y, s=30 if has_names else 6, color="white", edgecolors="black", zorder=3)
        backing = {"color": "white", "alpha": 0.75, "pad": 0.6, "lw": 0}
        for node in self._nodes if has_names else ():
            axes.annotate(
                short(node, 16),
                tuple(self._place[node]),
                xytext=(5, 6),
                textcoords="offset points",
                size=8 if len(self._nodes) <= 25 else 6,
                bbox=backing,
            )
        axes.margins(0.1)
        axes.set_axis_off()
