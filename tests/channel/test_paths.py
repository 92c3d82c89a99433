import numpy as np
import pytest

from phy.channel.paths import SUI5, URBAN_MACRO, PathTable, raised_cosine
from tests.reference import signals


@pytest.mark.parametrize("rolloff", [0, 0.23, 0.5, 1])
def test_the_pulse_is_the_textbook_one_at_its_singular_points_too(rolloff):
    t = np.concatenate([np.linspace(-9, 9, 721), [0.5 / 0.23, -0.5 / 0.23]])
    np.testing.assert_allclose(raised_cosine(t, rolloff), signals.raised_cosine(t, rolloff), atol=1e-12)


@pytest.mark.parametrize(("table", "name", "taps"), [(SUI5, "sui5", 60), (URBAN_MACRO, "urban_macro", 80)])
def test_the_standard_tables_are_the_papers_and_fit_its_prefixes(table, name, taps):
    sampled = table.sampled(taps)
    np.testing.assert_allclose(
        sampled / np.linalg.norm(sampled), signals.path_responses(name, taps), atol=1e-12
    )
    assert table.least_taps <= taps


def test_sui5_falls_on_three_taps():
    powers = np.sum(SUI5.sampled(SUI5.least_taps) ** 2, axis=0)
    assert np.flatnonzero(powers > 1e-20).tolist() == [0, 20, 50] and len(powers) == 51
    np.testing.assert_allclose(10 * np.log10(powers[[0, 20, 50]]), [0, -5, -10], atol=1e-9)


@pytest.mark.parametrize(("delay_us", "taps"), [(0, 3), (0.07, 10), (0.071, 11)])
def test_the_taps_reach_the_last_path_whatever_the_rounding(delay_us, taps):
    assert PathTable((0, delay_us), (0, 0), symbol_rate_msps=100).least_taps == taps
