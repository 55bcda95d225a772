"""The page: Mesa's controls beside the charts. Each browser tab plays a market of its own."""

import threading
import warnings
from collections.abc import Callable
from pathlib import Path

import solara

from ...planning import Planned
from ...report.wording import number, printable
from ...results.plan import plan_sentence
from .controls import ControlState, ViewControls
from .live_model import LiveModel
from .tables import figures_of, progress_of, table_html, trade_table

with warnings.catch_warnings():
    # Solara faults the way in which a component of Mesa's, unused here, calls its hooks.
    warnings.filterwarnings("ignore", message=".*ComponentsView")
    from mesa.visualization.solara_viz import ModelController, UserInputs
    from mesa.visualization.utils import update_counter

_SETTLING_SECONDS = 0.3
_PACES = [1, 2, 5, 10, 50]


@solara.component
def LiveMarket(controls: ViewControls) -> None:
    """The picker and the sliders, and a player for the plan that they lead to."""
    choice, pace = solara.use_reactive(controls.initial), solara.use_reactive(_PACES[0])
    wanted = choice.value

    def plan(superseded: threading.Event) -> tuple[ControlState, Planned | str] | None:
        # A slider that is being dragged passes many values, and none of those needs a plan.
        if wanted != controls.initial and superseded.wait(_SETTLING_SECONDS):
            return None
        return wanted, controls.plan(wanted)

    planning = solara.use_thread(plan, [wanted], intrusive_cancel=False)
    solara.Title(printable(controls.title))
    solara.Style(Path(__file__).with_name("page.css").read_text(encoding="utf-8"))
    with solara.Div(classes=["live"]):
        with solara.Div(classes=["settings"]):
            _tag("h1", controls.title)
            _Sidebar(controls, choice, pace)
        with solara.Div(classes=["market"]):
            if planning.state == solara.ResultState.ERROR:
                _tag("p", f"Planning failed: {planning.error!r}", "problem")
            elif planning.value is None or planning.value[0] != wanted:
                _tag("p", "Planning…", "note")
            elif isinstance(planned := planning.value[1], str):
                _tag("p", planned, "problem")
            else:
                _Player(planned, controls.seed, pace).key(repr(wanted))


@solara.component
def _Sidebar(
    controls: ViewControls, choice: solara.Reactive[ControlState], pace: solara.Reactive[int]
) -> None:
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

    policy = {"label": "Policy", "value": choice.value.policy, "values": list(controls.policies)}
    steps = {"label": "Steps at a time", "value": pace.value, "values": _PACES}
    pickers = {"policy": {"type": "Select", **policy}, "pace": {"type": "Select", **steps}}
    UserInputs(pickers, on_change=pick)
    for index, slider in enumerate(controls.sliders):
        position = choice.value.positions[index]
        with solara.Div(classes=["slider"] if position == slider.start else ["slider", "moved"]):
            _tag("span", slider.caption(position))
            last = len(slider.levels) - 1
            solara.SliderInt("", position, 0, last, on_value=mover(index), thumb_label=False)
    solara.Button(
        "Restore sliders",
        on_click=lambda: choice.set(choice.value._replace(positions=controls.initial.positions)),
        disabled=choice.value.positions == controls.initial.positions,
        outlined=True,
    )


@solara.component
def _Player(planned: Planned, seed: int, pace: solara.Reactive[int]) -> None:
    arguments = {"job": planned.job, "seed": seed, "pace": pace.peek}  # a reset uses them anew
    model = solara.use_reactive(
        solara.use_memo(lambda: LiveModel(planned.job, seed, pace.peek), [])
    )
    current = model.value
    solara.use_effect(lambda: current.close, [current])  # on a reset, or when the page is left
    with solara.Div(classes=["controls"]):
        ModelController(
            model,
            model_parameters=arguments,
            # The model sets the pace. A reset during Mesa's pause would be followed by a step.
            play_interval=solara.use_reactive(0),
            render_interval=solara.use_reactive(1),
            use_threads=solara.use_reactive(False),
        )
    _Dashboard(current, planned)


@solara.component
def _Dashboard(model: LiveModel, planned: Planned) -> None:
    update_counter.get()  # Mesa's controls raise it after each step
    (recording, charts), kind, scenario = model.rendering, planned.job.kind, planned.job.scenario
    with solara.Div(classes=["screen"]):
        _tag("h2", progress_of(recording), "clock")
        _tag("p", plan_sentence(planned), "plan")
        for note in planned.solution.notes:
            _tag("p", note, "note")
        if recording.problem:
            _tag("p", recording.problem, "problem")
        elif not recording.snapshots:
            _tag("p", "Press ▶ or Step to open the market.", "hint")
        with solara.Div(classes=["figures"]):
            figures = figures_of(recording, kind.headline_metrics(scenario), kind.firms(scenario))
            for name, value in figures.items():
                with solara.Div():
                    _tag("span", name)
                    _tag("b", number(value))
        with solara.Div(classes=["charts"]):
            for title, source in charts.items():
                solara.v.Html(tag="img", attributes={"src": source, "alt": title})
            if (table := trade_table(recording)).rows:
                solara.HTML(unsafe_innerHTML=table_html(table), classes=["trade"])


def _tag(tag: str, text: str, style: str = "") -> None:
    """Text goes in as a text node, so that a user's name is never read as markup."""
    solara.v.Html(tag=tag, children=[printable(text)], class_=style)
