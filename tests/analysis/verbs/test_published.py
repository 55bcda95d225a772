import pytest

import retailsim as rs
from retailsim.analysis.verbs import published as verb
from retailsim.scenarios.published import published_results
from retailsim.scenarios.registry import kind_names


@pytest.mark.parametrize("kind", kind_names())
def test_each_print_is_reproduced_unless_it_has_a_correction(kind):
    for planned, group in verb.plans_for(published_results(kind)):
        for result in group.values():
            finding = verb.Finding.of(result, planned)
            assert finding.kind == kind
            assert finding.status == ("corrected" if result.correction else "reproduced"), finding


def test_predictions_get_an_interval_and_parts_of_a_plan_do_not():
    table = rs.published("tying", replications=2000, seed=1)
    assert table.source.tolist() == [result.source for result in published_results("tying")]
    assert (table.ci_low.notna() == table.path.str.startswith("predicted.")).all()
    exact = table[table.basis == "exact"]
    assert len(exact) == 4
    assert ((exact.value - exact["mean"]).abs() < exact.ci_high - exact.ci_low).all()


def test_the_command_shows_both_values_and_the_reason(cli):
    finished = cli("published", "tying", "--replications", 20)
    assert finished.status == 0
    assert "corrected [1]" in finished.out
    assert "[1] A stock of 43" in finished.out
    results = cli("published", "tying", "--replications", 1, "--json").json["results"]
    (wrong,) = (each for each in results if each["status"] == "corrected")
    assert (wrong["printed"], wrong["value"]) == (44, 43)


def altered(monkeypatch, **changes):
    first = published_results("tying")[0].model_copy(update=changes)
    monkeypatch.setattr(verb, "published_results", lambda kind: [first])


def test_a_difference_without_a_reason_fails_the_command(cli, monkeypatch):
    altered(monkeypatch, printed=34)
    finished = cli("published", "tying")
    assert (finished.status, "1 differs" in finished.out) == (1, True)


def test_a_path_that_leads_to_no_number_is_refused(monkeypatch):
    altered(monkeypatch, path="plan.layout")
    with pytest.raises(rs.ScenarioError, match=r"no number at plan\.layout"):
        rs.published("tying")


def test_an_unknown_kind_is_bad_input(cli):
    finished = cli("published", "tyng")
    assert (finished.status, "Did you mean 'tying'?" in finished.err) == (2, True)
