"""Importance sampling that a pilot has focused, against the closed form of uncoded BPSK in flat fading."""

import numpy as np
import pytest

from phy.channel import importance
from phy.reproduction.sampling.goals import Column, PrecisionGoal, focus_of
from phy.simulation import batches
from phy.simulation.batches import SnrPoint
from phy.simulation.bounds import rayleigh_ber
from phy.simulation.driver import Driver
from phy.simulation.tally import BIT
from phy.simulation.workers import batch_source
from tests.simulation.scenarios import FLAT_RAYLEIGH, UNCODED, keys, scenario

LINK = keys(UNCODED, FLAT_RAYLEIGH, waveform={"block": 64}) | {"sampling": "importance"}
DB = 30


@pytest.fixture(autouse=True)
def _less_work(monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_SYMBOLS", 2**13)
    monkeypatch.setattr(importance, "_SURVEY_SAMPLES", 2**15)


def ber(seed, focus):
    link = scenario(LINK, seed=seed)
    with batch_source(link, 1, focus=focus) as source, Driver(link, source, None) as driver:
        return driver.run(DB, batches=8).rate((BIT, 0, 0), link.info_bits, weighted=True)


def test_it_is_unbiased_and_its_narrower_intervals_cover():
    values, lows, highs = np.array([ber(seed, [0]) for seed in range(200)]).T
    truth = rayleigh_ber(DB)
    assert abs(values.mean() - truth) < 3 * values.std() / np.sqrt(len(values))
    assert np.mean((lows <= truth) & (truth <= highs)) >= 0.9
    usual = np.median([rate.high - rate.low for rate in (ber(seed, []) for seed in range(10))])
    assert np.median(highs - lows) < 0.8 * usual


def test_a_batch_does_not_depend_on_which_ones_its_process_has_run():
    in_order, alone = (SnrPoint(scenario(LINK), DB, focus=[0]) for _ in range(2))
    *_, last = map(in_order.run, range(5))
    for ours, theirs in zip(last, alone.run(4), strict=True):
        np.testing.assert_array_equal(ours, theirs)


@pytest.mark.parametrize(("index", "is_usual"), [(1, True), (2, False)])
def test_only_the_batches_after_the_pilot_change(index, is_usual):
    focused, usual = (SnrPoint(scenario(LINK), DB, focus=focus).run(index) for focus in ([0], []))
    assert np.array_equal(focused.weights, usual.weights) == is_usual


def test_a_pilot_with_few_failures_changes_nothing():
    link = scenario(keys(LINK, channel={"normalize": "each"}))
    focused, usual = (SnrPoint(link, 9, focus=focus).run(3) for focus in ([0], []))
    np.testing.assert_array_equal(focused.errors, usual.errors)


def test_the_focus_is_on_the_bit_errors_whose_crossings_are_read():
    def goal(kind, rate, iteration):
        return PrecisionGoal(kind, 0.01, Column(rate, iteration, 0), 0.1, 100)

    values = [goal("value", "ber", 1), goal("value", "ber", 4)]
    assert focus_of(values) == [0, 3]
    assert focus_of([*values, goal("crossing", "ber", 3)]) == [2]
    assert focus_of([*values, goal("crossing", "fer", 3)]) == []
