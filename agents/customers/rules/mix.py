"""Segments of different rules in one crowd: each shopper follows her own segment's rule.

The tastes of all segments are stacked in arrays, so that every mix shares one compiled kernel.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from ....models.quality.choice import TIE
from ....sim.arrays import Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import uniform
from ....sim.streams import Streams
from ..rule import Shopper
from ..sampling import Quantiles, tabulate
from ..shelves import NOTHING, Shelves, ask_for, settle_for
from . import channel, logit, quality, segment_values
from .channel import ChannelChoice
from .logit import Logit
from .quality import QualityTaste
from .segment_values import SegmentValues

Recourse = Literal["leave", "other-product", "rival", "next-best"]
"""What a shopper does at an empty shelf."""
_LEAVE, _OTHER_PRODUCT, _RIVAL, _NEXT_BEST = range(4)
_LOGIT, _QUALITY, _RESERVATION, _CHANNEL = range(4)
_ERRAND = -3  # the position of a draw that the channel rule does not make

Rule = Logit | QualityTaste | SegmentValues | ChannelChoice

_TRAITS = np.dtype(
    [
        ("rule", np.int64),
        ("recourse", np.int64),
        ("values", np.int64),  # how many of its row of `Tastes.laws` are in use
        ("discrete", np.bool_),
        ("noise", np.float64),
        ("informed_share", np.float64),
        ("tie", np.float64),
        ("first_errand", np.int64),
        ("errands", np.int64),
    ],
    align=True,
)


class Tastes(NamedTuple):
    """Arrays are by segment, and a segment's row is used only where its rule needs it."""

    traits: NDArray[np.void]
    laws: Floats
    """The quantiles of a valuation of quality, or of the bother of an online order."""
    quality: Floats
    bonus: Floats
    trip_cost: Floats
    pairings: NDArray[np.void]
    first_pairing: Ints
    """By errand, which is one product for one segment."""
    offers: Ints
    """Each offer's own place; its seller, in row `_OTHER_PRODUCT`; its product, in row `_RIVAL`."""
    cost: Floats
    no_budget: Floats
    no_favourite: Ints
    surplus: Floats
    """By segment, replication and offer. A logit segment has buying nothing before its offers."""
    handicap: Floats
    narrowed: Floats
    """Room for one shopper's tastes, without the offers that she does not turn to."""


@both_engines
def _law(tastes: Tastes, segment: int) -> Quantiles:
    traits = tastes.traits[segment]
    return Quantiles(tastes.laws[segment][: traits["values"]], traits["discrete"])


@both_engines
def _run_errand(tastes: Tastes, shopper: Shopper, shelves: Shelves) -> None:
    """She comes for one product, and chooses among the routes to it."""
    traits = tastes.traits[shopper.segment]
    errand = traits["first_errand"] + int(uniform(shopper.key, _ERRAND) * traits["errands"])
    own = channel.Tastes(
        tastes.pairings[tastes.first_pairing[errand] : tastes.first_pairing[errand + 1]],
        _law(tastes, shopper.segment),
        Quantiles(tastes.trip_cost[shopper.segment], True),
        traits["informed_share"],
        traits["tie"],
        channel.Frictions(0.0, 0.0, traits["noise"]),
    )
    channel.visit(own, shopper, shelves)


@both_engines
def _narrow(tastes: Tastes, shopper: Shopper, wanted: int) -> None:
    """Copy her tastes, leaving out the offers that she does not turn to from `wanted`."""
    segment, offers, narrowed = shopper.segment, tastes.offers, tastes.narrowed[0, 0]
    rule, recourse = tastes.traits[segment]["rule"], tastes.traits[segment]["recourse"]
    surplus = tastes.surplus[segment, shopper.row]
    narrowed[0] = surplus[0]
    for offer in range(offers.shape[1]):
        considered = recourse == _NEXT_BEST or offers[recourse, offer] == offers[recourse, wanted]
        if rule == _QUALITY:
            narrowed[offer] = tastes.quality[segment, offer] if considered else 0.0
        else:
            place = offer + 1 if rule == _LOGIT else offer
            narrowed[place] = surplus[place] if considered else -np.inf


@both_engines
def _choose(tastes: Tastes, shopper: Shopper, shelves: Shelves, again: bool) -> int:
    """Her first choice, or else her best among the offers in stock that `_narrow` has left."""
    segment, traits = shopper.segment, tastes.traits[shopper.segment]
    surplus = tastes.narrowed if again else tastes.surplus[segment : segment + 1]
    row = 0 if again else shopper.row
    if traits["rule"] == _LOGIT:
        her = Shopper(shopper.key, row, 0, shopper.turn)
        race = logit.Tastes(surplus[0], tastes.handicap[segment], False)
        return (
            logit.best_in_stock(race, her, shelves)
            if again
            else logit.first_choice(race, her, shelves)
        )
    own_place = tastes.offers[0]
    if traits["rule"] == _QUALITY:
        ladder = quality.Tastes(
            _law(tastes, segment),
            Quantiles(tastes.no_budget, True),
            surplus[0, 0] if again else tastes.quality[segment],
            tastes.bonus[segment],
            tastes.cost,
            own_place,
            traits["noise"],
            0.0,
            False,
        )
        return quality.best_offer(ladder, shopper, shelves, again)
    # That rule looks up [row, segment], where `surplus` now has [0, replication].
    values = segment_values.Tastes(
        own_place, own_place, surplus, tastes.no_favourite, TIE, traits["noise"], False
    )
    return segment_values.best_offer(values, Shopper(shopper.key, 0, row, 0), shelves, again)


@both_engines
def visit(tastes: Tastes, shopper: Shopper, shelves: Shelves) -> None:
    """One customer's visit."""
    traits = tastes.traits[shopper.segment]
    if traits["rule"] == _CHANNEL:
        _run_errand(tastes, shopper, shelves)
        return
    wanted = NOTHING
    for attempt in range(2):  # as a loop, each rule is compiled in once
        choice = _choose(tastes, shopper, shelves, attempt > 0)
        if attempt:
            settle_for(shelves, wanted, choice)
        elif ask_for(shelves, choice) or traits["recourse"] == _LEAVE:
            return
        else:
            wanted = choice
            _narrow(tastes, shopper, wanted)


@dataclass(frozen=True)
class Member:
    """One segment's way of shopping.

    A channel rule's pairings are in runs by `product`, and each shopper comes for one of those.
    """

    rule: Rule
    recourse: Recourse = "leave"


class Mix:
    """The rule of a crowd whose segments differ in their rules.

    Normal terms are drawn for each offer, so two sellers of one product are not quite alike.
    """

    tallies = channel.TALLIES
    visit = staticmethod(visit)

    def __init__(
        self, members: Sequence[Member], seller: Ints, product: Ints, cost: Floats
    ) -> None:
        """`members` is by segment, and the arrays are by offer."""
        self._rules = [member.rule for member in members]
        self.substitution = any(member.recourse != "leave" for member in members)
        segments, offers = len(members), len(seller)
        traits = np.zeros(segments, dtype=_TRAITS)
        traits["recourse"] = [get_args(Recourse).index(member.recourse) for member in members]
        unset = np.zeros((1, 1, offers + 1))
        self._tastes = Tastes(
            traits=traits,
            laws=np.zeros((segments, 0)),
            quality=np.zeros((segments, offers)),
            bonus=np.zeros((segments, offers)),
            trip_cost=np.zeros((segments, 1)),
            pairings=np.zeros(0, dtype=channel.PAIRING),
            first_pairing=np.zeros(1, dtype=np.int64),
            offers=np.array([range(offers), seller, product], dtype=np.int64),
            cost=np.array(cost, dtype=np.float64),
            no_budget=np.array([np.inf]),
            no_favourite=np.zeros(0, dtype=np.int64),
            surplus=unset,
            handicap=unset,
            narrowed=unset,
        )
        for segment, rule in enumerate(self._rules):
            self._enter(segment, rule)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> Tastes:
        """Each segment's standing at these prices."""
        surplus, handicap = np.zeros((2, len(self._rules), len(prices), prices.shape[1] + 1))
        for segment, rule in enumerate(self._rules):
            if isinstance(rule, Logit):
                race = rule.tastes(prices, streams, period)
                surplus[segment], handicap[segment] = race.surplus, race.handicap
            elif isinstance(rule, SegmentValues):
                surplus[segment, :, :-1] = rule.value[0] - prices
        no_favourite = np.full(len(prices), -1, dtype=np.int64)
        return self._tastes._replace(surplus=surplus, handicap=handicap, no_favourite=no_favourite)

    def _enter(self, segment: int, rule: Rule) -> None:
        tastes, traits = self._tastes, self._tastes.traits[segment]
        if isinstance(rule, SegmentValues):
            traits["rule"], traits["noise"] = _RESERVATION, rule.taste_noise
        elif isinstance(rule, QualityTaste):
            traits["rule"], traits["noise"] = _QUALITY, rule.taste_noise
            tastes.quality[segment] = rule.quality
            tastes.bonus[segment] = 0.0 if rule.bonus is None else rule.bonus
            self._enter_law(segment, tabulate(rule.valuation))
        elif isinstance(rule, ChannelChoice):
            self._enter_errands(segment, rule.shared)

    def _enter_errands(self, segment: int, own: channel.Tastes) -> None:
        tastes, traits = self._tastes, self._tastes.traits[segment]
        ends = 1 + np.flatnonzero(np.diff(own.pairings["product"], append=-1))
        traits["rule"], traits["noise"] = _CHANNEL, own.frictions.choice_noise
        traits["informed_share"], traits["tie"] = own.informed_share, own.tie
        traits["first_errand"], traits["errands"] = len(tastes.first_pairing) - 1, len(ends)
        tastes.trip_cost[segment] = own.trip_cost.values
        self._tastes = tastes._replace(
            pairings=np.concatenate([tastes.pairings, own.pairings], dtype=channel.PAIRING),
            first_pairing=np.append(tastes.first_pairing, len(tastes.pairings) + ends),
        )
        self._enter_law(segment, own.order_cost)

    def _enter_law(self, segment: int, law: Quantiles) -> None:
        laws, traits = self._tastes.laws, self._tastes.traits[segment]
        laws = np.pad(laws, [(0, 0), (0, max(len(law.values) - laws.shape[1], 0))])
        laws[segment, : len(law.values)] = law.values
        traits["values"], traits["discrete"] = len(law.values), law.discrete
        self._tastes = self._tastes._replace(laws=laws)
