"""A chart with a row for each vehicle, and a bar for each span."""

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ....scenarios.display import COLORS, GREY, short
from ...report.wording import printable
from .playback import Recording
from .vehicles import BLOCKED, BREAKDOWN, EMPTY, LOADED, WAITING

_MOST_ROWS = 14
_PERIODS_SHOWN = 10
_BARS = {LOADED: COLORS[0], EMPTY: "#C4C8CE", WAITING: COLORS[1]}
_MARKS = {BREAKDOWN: COLORS[5], BLOCKED: COLORS[6]}


def draw_timeline(recording: Recording, axes: Axes) -> None:
    """Draw the latest periods, for as many vehicles as can be told apart."""
    now, periods, spans = recording.snapshots[-1].period, recording.periods, recording.spans
    start = max(now - _PERIODS_SHOWN, 0)
    # By length first, so that "truck 10" follows "truck 9".
    names = sorted({span.vehicle for span in spans}, key=lambda name: (len(name), name))
    rows = {name: row for row, name in enumerate(names[:_MOST_ROWS])}
    shown = [span for span in spans if span.vehicle in rows and span.end >= start]
    handles: dict[str, Artist] = {}
    for activity, color in (_BARS | _MARKS).items():
        own = [(rows[s.vehicle], s.start, s.end) for s in shown if s.activity == activity]
        if not own:
            continue
        row, begins, ends = zip(*own, strict=True)
        if activity in _BARS:
            handles[activity] = axes.hlines(row, begins, ends, color=color, linewidth=7)
        else:
            handles[activity] = axes.scatter(begins, row, color=color, marker="x", zorder=3)
    if periods > 1:
        axes.axvline(now, color=GREY, linestyle=":")
        end = max(min(periods, start + _PERIODS_SHOWN), *(span.end for span in spans))
        axes.set_xlim(start, end)
        axes.locator_params(axis="x", integer=True)
    axes.set_yticks(list(rows.values()), [short(printable(name), 34) for name in rows])
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlabel="time in periods" if periods > 1 else "time")
    if len(names) > len(rows):
        axes.set_ylabel(f"{len(rows)} of {len(names):,}")
    axes.legend(
        list(handles.values()),
        list(handles),
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=2,
        handlelength=1,
        borderaxespad=0,
    )
