"""The promises of a comparison, over repeated trials with a known answer."""

import numpy as np
import pytest
from scipy.special import bdtrc

from retailsim.analysis.verbs.compare.ranking import Ranking, RankingCriteria
from retailsim.analysis.verbs.compare.selection import select
from retailsim.scenarios.registry import kind_named

KIND = kind_named("product-line")
MOST = 4000

NOISES = {
    "normal": lambda rng, shape: rng.normal(size=shape),
    "skewed": lambda rng, shape: rng.exponential(size=shape) - 1,
}


def samples(seed, means, noise="normal", count=MOST):
    rng = np.random.default_rng(seed)
    values = 10 * rng.normal(size=count) + NOISES[noise](rng, (len(means), count))
    return {str(candidate): mean + values[candidate] for candidate, mean in enumerate(means)}


def selected(values, **settings):
    used = dict.fromkeys(values, 0)

    def merits(label, count):
        used[label] = count
        return values[label][:count]

    return select(list(values), merits, **{"error_rate": 0.05, "most": MOST} | settings), used


def assert_rate_at_most(errors, rate):
    """So many errors or more would be no surprise at the promised rate."""
    assert bdtrc(sum(errors) - 1, len(errors), rate) > 0.01, sum(errors)


@pytest.mark.parametrize("noise", NOISES)
def test_selection_finds_a_best_that_leads_by_just_the_indifference_zone(noise):
    wrong = []
    for seed in range(400):
        selection, _ = selected(samples(seed, [0, 0, 0, 0.15], noise), indifference=0.15)
        wrong.append(selection.survivors != ["3"])
    assert_rate_at_most(wrong, 0.05)


def test_clear_losers_are_dropped_early():
    selection, used = selected(samples(1, [-5, 0, 0.1]), indifference=0.1)
    assert selection.survivors == ["2"]
    assert used["0"] == 100 < used["1"] == used["2"]


def test_a_rare_windfall_that_the_first_sample_missed_is_waited_for():
    rare = np.full(MOST, -0.1)
    rare[150::200] = 100
    values = {"steady": np.zeros(MOST), "lucky": rare}
    assert selected(values, indifference=0.2, swing=100)[0].survivors != ["steady"]
    assert selected(values, indifference=0.2, swing=0)[0].survivors == ["steady"]


def test_equal_sides_are_declared_different_no_more_often_than_stated():
    told_apart = []
    for seed in range(600):
        outcomes = {x: {"profit": v} for x, v in samples(seed, [0] * 4, count=200).items()}
        ranking = Ranking(KIND, RankingCriteria("profit", 0.9), outcomes, None)
        told_apart.append(len(ranking.contenders()) < 4)
    assert_rate_at_most(told_apart, 0.1)
    assert sum(told_apart) > 600 * 0.1 / 3  # nor are the intervals needlessly wide


def test_the_intervals_still_hold_when_a_selection_chooses_when_to_stop():
    told_apart = []
    for seed in range(300):
        values = samples(seed, [0, 0])
        selection, used = selected(values, indifference=0.1)
        outcomes = {x: {"profit": values[x][: used[x]]} for x in values}
        ranking = Ranking(KIND, RankingCriteria("profit"), outcomes, selection)
        (gap,) = ranking.differences("profit", ranking.against).values()
        told_apart.append(gap.excludes_zero)
    assert_rate_at_most(told_apart, 0.05)
