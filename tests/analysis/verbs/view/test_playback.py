"""What is seen as a plan is played, which must be what `simulate` measures."""

import gc
import weakref

import pytest

import retailsim as rs
from retailsim.analysis.planning import make_plan
from retailsim.analysis.report.figures import figure_of
from retailsim.analysis.verbs.view import playback as playback_module
from retailsim.analysis.verbs.view.charts import pictures_of
from retailsim.analysis.verbs.view.controls import ViewControls
from retailsim.analysis.verbs.view.playback import Playback
from retailsim.analysis.verbs.view.series import MOST_SERIES, grouped
from retailsim.analysis.verbs.view.tables import figures_of, progress_of, table_html, trade_table
from retailsim.analysis.verbs.view.vehicles import EMPTY, LOADED
from retailsim.scenarios.registry import kind_names
from support.deliveries import trips, yard
from support.shops import sure_shop, tea


def played(scenario, steps, policy="optimal", seed=0):
    playback = Playback(make_plan(rs.load(scenario), policy).job, seed)
    for _ in range(steps):
        playback.step()
    return playback


def legends(recording):
    figures = {picture.title: figure_of(picture) for picture in pictures_of(recording, "profit")}
    return {
        title: [text.get_text() for text in figure.axes[0].get_legend().get_texts()]
        for title, figure in figures.items()
    }


@pytest.mark.parametrize("kind", kind_names())
def test_every_kind_has_sliders_and_something_to_watch(kind):
    quick = {"sourcing-delivery": "myopic", "network-design": "cheapest-routes"}
    controls = ViewControls(rs.load(kind), quick.get(kind, "optimal"))
    job = controls.plan(controls.initial).job
    playback = Playback(job, controls.seed)
    for _ in range(3):
        playback.step()
    pictures = pictures_of(playback.recording, job.kind.objective)
    assert controls.sliders
    assert len(playback.recording.snapshots) == 3
    assert pictures
    assert all(figure_of(picture).axes[0].has_data() for picture in pictures)


def test_the_periods_add_up_to_the_first_replication_of_simulate():
    playback = played("demand-shaping", steps=12, seed=5)
    snapshots = playback.recording.snapshots
    expected = rs.simulate("demand-shaping", replications=1, seed=5).samples().iloc[0]
    assert not playback.running
    assert progress_of(playback.recording) == "Period 10 of 10"
    assert snapshots[-1].profit["store"] == expected["profit"]
    assert sum(snapshot.no_purchase for snapshot in snapshots) == expected["no_purchase"]
    assert (
        sum(snapshot.trade["store", "Pro"].sales for snapshot in snapshots) == expected["sales.Pro"]
    )
    assert snapshots[-1].shelves["store", "board"] == expected["leftover.board"]
    assert figures_of(playback.recording, ["revenue"]) == {"revenue": expected["revenue"]}


def test_with_one_period_each_step_plays_the_next_replication():
    playback = played("channel-competition", steps=3, seed=5)
    snapshots = playback.recording.snapshots
    expected = rs.simulate("channel-competition", replications=3, seed=5).samples()
    assert playback.running
    assert progress_of(playback.recording) == "Replication 3"
    assert [snapshot.profit["online"] for snapshot in snapshots] == list(expected["profit.online"])
    assert [snapshot.routes["browse"] for snapshot in snapshots] == list(
        expected["customers.browse"]
    )


def test_an_empty_shelf_shows_in_the_table_and_the_chart():
    recording = played(sure_shop(), steps=1, policy=tea(70)).recording
    assert [row[1:] for row in trade_table(recording).rows] == [["Tea", 10, 100, 70, 30, 0]]
    assert legends(recording)["Customers' choices"] == ["Tea", "(lost: sold out)"]


def test_a_vehicles_spells_follow_its_trips():
    recording = played(yard(), steps=6, policy={"trips": trips(1, 3)}).recording
    assert [span[1:] for span in recording.spans] == [(LOADED, 0, 1), (EMPTY, 1, 2), (LOADED, 2, 3)]


def test_a_trip_under_way_is_drawn_up_to_the_present():
    recording = played(yard(lanes__loaded_time=2, periods=9), 1, {"trips": trips(1, 6)}).recording
    assert recording.spans == (("truck 1", LOADED, 0, 1),)


def test_a_fault_in_a_users_policy_stops_play_with_its_message():
    class Fragile:
        def prices(self, view):
            if view.period == 2:
                raise ValueError("out of ideas")
            return {"Air": 700}

    playback = played("demand-shaping", steps=3, policy=Fragile)
    assert "out of ideas" in playback.recording.problem
    assert (playback.running, len(playback.recording.snapshots)) == (False, 1)


def test_endless_play_keeps_only_the_latest_frames_and_no_old_market(monkeypatch):
    monkeypatch.setattr(playback_module, "_SNAPSHOTS_KEPT", 2)
    playback = played(sure_shop(), steps=1)
    first = weakref.ref(playback._model._market)
    playback.step()
    playback.step()
    playback.close()
    playback.step()
    gc.collect()
    assert [snapshot.replication for snapshot in playback.recording.snapshots] == [2, 3]
    assert first() is None


def test_many_offers_are_grouped_by_seller_or_else_cut_short():
    lines = [(seller, str(number)) for seller in "AB" for number in range(200)]
    assert grouped(lines) == {"A": lines[:200], "B": lines[200:]}
    alone = grouped(lines[:20])
    assert len(alone) == MOST_SERIES
    assert [line for group in alone.values() for line in group] == lines[:20]
    assert grouped(lines[:200]) == {"(all 200)": lines[:200]}


def test_names_stay_text():
    name = "_<i>$\\x$</i>"
    recording = played(rs.load(sure_shop(), {"products.name": name}), steps=1).recording
    assert "<td>_&lt;i&gt;$\\x$&lt;/i&gt;</td>" in table_html(trade_table(recording))
    assert legends(recording)["Prices"] == [name]
