"""The page: Mesa's controls beside the charts. Each browser tab plays a market of its own."""

import threading
import warnings
from collections.abc import Callable
from pathlib import Path

import solara

from ..planning import Planned
from ..report.wording import number, printable
from .board import figures_of, progress_of, table_html, trade_table
from .projector import Projector
from .stage import Choice, Stage

with warnings.catch_warnings():
    # Solara faults the way in which a component of Mesa's, unused here, calls its hooks.
    warnings.filterwarnings("ignore", message=".*ComponentsView")
    from mesa.visualization.solara_viz import ModelController, UserInputs
    from mesa.visualization.utils import update_counter

_SETTLING_SECONDS = 0.3
_PACES = [1, 2, 5, 10, 50]


@solara.component
def LiveMarket(stage: Stage) -> None:
    """The picker and the sliders, and a player for the plan that they lead to."""
    choice, pace = solara.use_reactive(stage.opening), solara.use_reactive(_PACES[0])
    wanted = choice.value

    def plan(superseded: threading.Event) -> tuple[Choice, Planned | str] | None:
        # A slider that is being dragged passes many values, and none of those needs a plan.
        if wanted != stage.opening and superseded.wait(_SETTLING_SECONDS):
            return None
        return wanted, stage.plan(wanted)

    planning = solara.use_thread(plan, [wanted], intrusive_cancel=False)
    solara.Title(printable(stage.title))
    solara.Style(Path(__file__).with_name("page.css").read_text(encoding="utf-8"))
    with solara.Div(classes=["live"]):
        with solara.Div(classes=["settings"]):
            _tag("h1", stage.title)
            _Settings(stage, choice, pace)
        with solara.Div(classes=["market"]):
            if planning.state == solara.ResultState.ERROR:
                _tag("p", f"Planning failed: {planning.error!r}", "problem")
            elif planning.value is None or planning.value[0] != wanted:
                _tag("p", "Planning…", "note")
            elif isinstance(planned := planning.value[1], str):
                _tag("p", planned, "problem")
            else:
                _Player(planned, stage.seed, pace).key(repr(wanted))


@solara.component
def _Settings(stage: Stage, choice: solara.Reactive[Choice], pace: solara.Reactive[int]) -> None:
    def pick(name: str, value: str | int) -> None:
        if name == "policy":
            choice.set(choice.value._replace(policy=str(value)))
        else:
            pace.set(int(value))

    def mover(index: int) -> Callable[[int], None]:
        def move(position: int) -> None:
            positions = list(choice.value.positions)
            positions[index] = position
            choice.set(choice.value._replace(positions=tuple(positions)))

        return move

    policy = {"label": "Policy", "value": choice.value.policy, "values": list(stage.policies)}
    steps = {"label": "Steps at a time", "value": pace.value, "values": _PACES}
    pickers = {"policy": {"type": "Select", **policy}, "pace": {"type": "Select", **steps}}
    UserInputs(pickers, on_change=pick)
    for index, (dial, position) in enumerate(zip(stage.dials, choice.value.positions, strict=True)):
        with solara.Div(classes=["dial"] if position == dial.start else ["dial", "moved"]):
            _tag("span", dial.caption(position))
            last = len(dial.levels) - 1
            solara.SliderInt("", position, 0, last, on_value=mover(index), thumb_label=False)
    solara.Button(
        "Restore sliders",
        on_click=lambda: choice.set(choice.value._replace(positions=stage.opening.positions)),
        disabled=choice.value.positions == stage.opening.positions,
        outlined=True,
    )


@solara.component
def _Player(planned: Planned, seed: int, pace: solara.Reactive[int]) -> None:
    arguments = {"job": planned.job, "seed": seed, "pace": pace.peek}  # a reset uses them anew
    projector = solara.use_reactive(
        solara.use_memo(lambda: Projector(planned.job, seed, pace.peek), [])
    )
    current = projector.value
    solara.use_effect(lambda: current.close, [current])  # on a reset, or when the page is left
    with solara.Div(classes=["controls"]):
        ModelController(
            projector,
            model_parameters=arguments,
            # The projector sets the pace. A reset during Mesa's pause would be followed by a step.
            play_interval=solara.use_reactive(0),
            render_interval=solara.use_reactive(1),
            use_threads=solara.use_reactive(False),
        )
    _Screen(current, planned)


@solara.component
def _Screen(projector: Projector, planned: Planned) -> None:
    update_counter.get()  # Mesa's controls raise it after each step
    (film, charts), kind, scenario = projector.still, planned.job.kind, planned.job.scenario
    with solara.Div(classes=["screen"]):
        _tag("h2", progress_of(film), "clock")
        _tag("p", f"The plan is to {kind.describe(scenario, planned.solution)}.", "plan")
        for note in planned.solution.notes:
            _tag("p", note, "note")
        if film.problem:
            _tag("p", film.problem, "problem")
        elif not film.frames:
            _tag("p", "Press ▶ or Step to open the market.", "hint")
        with solara.Div(classes=["figures"]):
            for name, value in figures_of(film, kind.headline_metrics(scenario)).items():
                with solara.Div():
                    _tag("span", name)
                    _tag("b", number(value))
        with solara.Div(classes=["charts"]):
            for title, source in charts.items():
                solara.v.Html(tag="img", attributes={"src": source, "alt": title})
            if (table := trade_table(film)).rows:
                solara.HTML(unsafe_innerHTML=table_html(table), classes=["trade"])


def _tag(tag: str, text: str, style: str = "") -> None:
    """Text goes in as a text node, so that a user's name is never read as markup."""
    solara.v.Html(tag=tag, children=[printable(text)], class_=style)
