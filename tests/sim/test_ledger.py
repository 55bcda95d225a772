import numpy as np
import pytest

from retailsim.sim.block import Block
from retailsim.sim.ledger import OUTSIDE, UnbalancedBooksError
from retailsim.sim.market import Market


@pytest.fixture
def ledger():
    with Market(Block(0, range(2)), items=["tea", "milk"]) as market:
        yield market.ledger


def test_one_partys_payment_is_anothers_income(ledger):
    ledger.pay("store", "farm", [3, 4], "purchases")
    ledger.pay("farm", "store", 1, "rebate", row=1)
    assert ledger.profit("store").tolist() == [-3, -3]
    assert ledger.profit("farm").tolist() == [3, 3]
    assert ledger.received("store", "rebate").tolist() == [0, 1]


def test_units_are_held_where_they_were_moved(ledger):
    ledger.move(OUTSIDE, "store", [5, 2], "delivered")
    ledger.move("store", "home", [1, 0], "sold", row=0)
    assert ledger.held("store").tolist() == [[4, 2], [5, 2]]
    assert ledger.moved("store", "sold").tolist() == [[1, 0], [0, 0]]


def test_a_missing_unit_fails_the_count(ledger):
    ledger.move(OUTSIDE, "store", [5, 2], "delivered")
    ledger.reconcile("store", np.array([[5, 2], [5, 2]]))
    with pytest.raises(UnbalancedBooksError, match="stock of store"):
        ledger.reconcile("store", np.array([[5, 2], [4, 2]]))


def test_giving_away_what_one_does_not_have_fails_the_audit(ledger):
    ledger.move("store", "home", [1, 0], "sold")
    with pytest.raises(UnbalancedBooksError, match="negative"):
        ledger.audit()


def test_undefined_money_fails_the_audit(ledger):
    ledger.pay("store", "farm", [1, np.nan], "purchases")
    with pytest.raises(UnbalancedBooksError, match="purchases"):
        ledger.audit()
