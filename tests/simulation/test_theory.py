"""Simulated error rates against closed forms, which are written out here and not taken from the library."""

import numpy as np
import pytest
from scipy import integrate, stats

from phy.simulation import bounds
from tests.simulation.scenarios import (
    AWGN,
    FLAT_RAYLEIGH,
    TWO_USERS,
    UNCODED,
    assert_ber,
    keys,
    run,
    standard_error,
)

TURBO_EQUALIZERS = ["sc_mmse", "tddf_soft", "fddf_soft", "fddf_hard", "mmse_le"]


def awgn(db):
    return stats.norm.sf(np.sqrt(2 * 10 ** (db / 10)))


def diversity(db, paths):
    """The mean of `awgn` over the energy of this many equal Rayleigh paths."""
    energy = stats.gamma(paths, scale=10 ** (db / 10) / paths)
    return integrate.quad(lambda e: stats.norm.sf(np.sqrt(2 * e)) * energy.pdf(e), 0, 60, epsabs=0)[0]


@pytest.mark.parametrize("db", [-10, 3, 12])
def test_the_closed_forms(db):
    assert bounds.awgn_ber(db) == pytest.approx(awgn(db), rel=1e-9, abs=0)
    assert bounds.rayleigh_ber(db) == pytest.approx(diversity(db, 1), rel=1e-6)
    assert bounds.matched_filter_ber(db, [0.25] * 4) == pytest.approx(diversity(db, 4), rel=1e-6)


@pytest.mark.parametrize("modulation", ["bpsk", "qpsk"])
@pytest.mark.parametrize("equalizer", [*TURBO_EQUALIZERS, "dfe", "chatue", "cp_compensation"])
def test_uncoded_awgn(modulation, equalizer):
    row = run(UNCODED, AWGN, modulation=modulation, receiver={"equalizer": equalizer}, stop={"frames": 2000})
    assert_ber(row, awgn(4), precision=0.03)


@pytest.mark.parametrize(
    ("waveform", "share_of_data"),
    [
        ({"prefix": 32}, 64 / 96),
        ({"prefix": 16, "pilots": 32}, 64 / 128),
        ({"kind": "sc_fdma", "block": 64, "prefix": 32, "users": 4}, 64 / 96),
        ({"kind": "shaped", "block": 64, "prefix": 32}, 64 / 96),
    ],
)
def test_overhead_costs_its_energy(waveform, share_of_data):
    link = keys(UNCODED, AWGN, waveform=waveform, stop={"frames": 4000})
    assert_ber(run(link), awgn(4 + 10 * np.log10(share_of_data)), precision=0.03)
    assert_ber(run(link, sweep={"esn0_db": 2}), awgn(2), precision=0.03)


@pytest.mark.parametrize("puncture", [None, [[1], [0], [1]]])
def test_a_repetition_code_gains_nothing_per_bit(puncture):
    code = {"generators": ["1", "1", "1"], "puncture": puncture}
    assert_ber(run(UNCODED, AWGN, code=code, stop={"frames": 6000}), awgn(4), precision=0.03)


@pytest.mark.parametrize("modulation", ["bpsk", "qpsk"])
def test_uncoded_flat_rayleigh(modulation):
    row = run(UNCODED, FLAT_RAYLEIGH, modulation=modulation, sweep={"ebn0_db": 10}, stop={"frames": 10_000})
    assert_ber(row, diversity(10, 1), precision=0.03)


@pytest.mark.parametrize("db", [-10, 4, 24, 44, 54])
def test_weighted_flat_rayleigh_down_to_one_in_a_million(db):
    row = run(UNCODED, FLAT_RAYLEIGH, sampling="importance", sweep={"ebn0_db": db}, stop={"frames": 12_000})
    assert_ber(row, diversity(db, 1), precision=0.03)


@pytest.mark.parametrize("modulation", ["bpsk", "qpsk"])
@pytest.mark.parametrize("equalizer", TURBO_EQUALIZERS)
def test_perfect_feedback_meets_the_matched_filter_bound(modulation, equalizer):
    receiver = {"equalizer": equalizer, "feedback": "perfect", "iterations": 1}
    esn0_db = 5 + 10 * np.log10(2 if modulation == "qpsk" else 1)
    link = {"code": None, "modulation": modulation, "sweep": {"esn0_db": float(esn0_db)}}
    assert_ber(run(link, receiver=receiver, stop={"frames": 4000}), diversity(5, 4), precision=0.04)


def test_weighted_perfect_feedback_meets_the_bound_far_down():
    genie = {"code": None, "receiver": {"feedback": "perfect", "iterations": 1}, "sampling": "importance"}
    assert_ber(run(genie, sweep={"esn0_db": 19}, stop={"frames": 80_000}), diversity(19, 4), precision=0.1)


SHAPED = {"waveform": {"kind": "shaped", "block": 64, "prefix": 8, "clipping": 0.5}}
WEIGHTED = {
    "one user": {},
    "two users": TWO_USERS,
    "localized users": keys(TWO_USERS, waveform={"users": 4, "mapping": "localized"}),
    "span": {"code": {"span": 3}, "waveform": {"block": 32}},
    "normalized": {"channel": {"normalize": "each"}},
    "shaped": SHAPED,
    "shaped users": keys(SHAPED, waveform={"users": 2}),
    "estimated": {"waveform": {"pilots": 16}, "receiver": {"estimator": "least_squares"}},
    "path table": {"channel": {"profile": "sui5"}, "waveform": {"prefix": 60}},
}


@pytest.mark.parametrize("link", WEIGHTED.values(), ids=list(WEIGHTED))
def test_weighted_and_plain_agree(link):
    common = {"sweep": {"esn0_db": 0}, "stop": {"frames": 10_000}}
    plain, weighted = run(link, common), run(link, common, sampling="importance")
    for rate in ("ber", "fer"):
        error = np.hypot(standard_error(plain, rate), standard_error(weighted, rate))
        assert abs(getattr(plain, rate) - getattr(weighted, rate)) < 4 * error
        assert error < 0.12 * getattr(plain, rate)
