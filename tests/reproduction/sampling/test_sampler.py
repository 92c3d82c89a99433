import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from phy.audit.interpolation import crossing
from phy.reproduction.sampling.goals import GROUPS, REACH_DB, strictest
from phy.reproduction.sampling.sampler import sample
from tests.reproduction.sampling.invented import TRIALS, Link, crossing_goal, value_goal

GOALS = [value_goal(3.0, 0.2), crossing_goal(0.1)]


def counts(points):
    return [
        (point.snr_db, [np.asarray(sums).tolist() for sums in vars(point.tally).values()]) for point in points
    ]


def frames(points):
    return sum(point.tally.frames() for point in points)


class Counting:
    """A source that can be interrupted."""

    def __init__(self, most=None):
        self.batches, self.most = 0, most

    def __call__(self, x, indices):
        for batch in Link().batches(1, x, indices):
            if self.batches == self.most:
                raise KeyboardInterrupt
            self.batches += 1
            yield batch


@settings(max_examples=25)
@given(st.floats(-8, 20), st.floats(0.5, 20), st.booleans(), st.integers(0, 99))
@example(1.9375, 2.0, False, 51)
def test_it_finds_a_crossing_far_from_the_sweep(snr_db, slope, weighted, seed):
    """One run in about 1500 strays this far by chance, so three vote. test_coverage.py tests intervals."""
    link = Link(snr_db, slope, weighted=weighted)
    found = [crossing(link.series([crossing_goal(0.15)], seed + run), 1e-3) for run in range(3)]
    assert all(one.high - one.low <= 0.3 for one in found)
    assert np.median([one.value for one in found]) == pytest.approx(link.crossing(1e-3), abs=0.3)


def test_half_the_width_takes_about_four_times_the_frames():
    wide, narrow = (frames(Link().sample([value_goal(5.0, share)])) for share in (0.15, 0.075))
    assert 3 < narrow / wide < 5


def test_a_value_is_as_precise_as_asked_and_only_crossings_add_points():
    series = Link().series(GOALS)
    assert (series.x[0], series.added) == (3, tuple(series.x[1:]))
    assert series.high[0] / series.low[0] <= 1.2**2
    assert all(x % 0.5 == 0 and abs(x - 5) < 1.1 for x in series.added)


def test_the_budget_ends_it_and_says_so():
    source = Counting()
    points = sample(Link().scenario(1), [crossing_goal(0.001, frames=20_000)], source, None)
    assert 20_000 <= source.batches * TRIALS < 25_000
    assert not any(point.precise for point in points)
    assert all(point.precise for point in Link().sample(GOALS))


@pytest.mark.parametrize("snr_db", [-5, 15])
def test_with_no_budget_its_points_still_enclose_the_level(snr_db):
    series = Link(snr_db).series([crossing_goal(0.05, level=1e-5, frames=1)])
    assert series.low[0] > 1e-5 >= series.low[-1]


def test_a_short_budget_goes_first_to_closing_the_interval():
    goal = crossing_goal(0.07, level=2e-4, frames=20_000)  # 50 bursts at the level
    found = [crossing(Link(4.2, 2.8, burst=8).series([goal], seed), 2e-4) for seed in range(10)]
    assert all(one.high - one.low < 2 for one in found)


def test_a_floor_is_followed_only_so_far():
    series = Link(floor=0.5).series([crossing_goal(0.1)])
    assert REACH_DB + 3 <= series.x[-1] <= REACH_DB + 5


def test_groups_take_the_trials_in_turn():
    (point,) = Link().sample([value_goal(5.0, 0.3)])
    batches = [Link().batch(1, 5.0, index).errors.ravel() for index in range(point.tally.batches)]
    wrong = np.concatenate(batches)
    assert len(batches) > 6
    assert point.tally.groups[0, 0, 0].tolist() == [wrong[group::GROUPS].sum() for group in range(GROUPS)]


def test_interruptions_change_no_count_and_lose_little(tmp_path):
    whole = Counting()
    unbroken = sample(Link().scenario(1), GOALS, whole, None)
    with pytest.raises(KeyboardInterrupt):
        sample(Link().scenario(1), GOALS, Counting(most=whole.batches // 2), tmp_path)
    rest = Counting()
    assert counts(sample(Link().scenario(1), GOALS, rest, tmp_path)) == counts(unbroken)
    assert rest.batches < 0.6 * whole.batches


def test_stored_work_is_reused_and_never_shows_in_the_counts(tmp_path):
    Link().sample([value_goal(3.0, 0.05)], store=tmp_path)
    assert counts(sample(Link().scenario(1), GOALS[:1], Counting(most=0), tmp_path)) == counts(
        Link().sample(GOALS[:1])
    )


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-40], lambda data: data[::-1]])
def test_a_damaged_store_is_made_again(tmp_path, damage):
    unbroken = Link().sample(GOALS[:1], store=tmp_path)
    (path,) = tmp_path.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert counts(Link().sample(GOALS[:1], store=tmp_path)) == counts(unbroken)


def test_goals_merge_to_the_strictest_in_any_order():
    goals = [crossing_goal(0.1, frames=9), crossing_goal(0.05, frames=5), value_goal(3.0, 0.2)]
    assert strictest(goals) == strictest(goals[::-1]) == (goals[2], crossing_goal(0.05, frames=9))
