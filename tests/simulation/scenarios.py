"""Small scenarios, written as changes to one that is valid."""

from dataclasses import astuple

import phy

BASE = {
    "code": {"generators": ["7", "5"]},
    "modulation": "bpsk",
    "waveform": {"kind": "single_carrier", "block": 64, "prefix": 8},
    "channel": {"profile": "uniform", "paths": 4},
    "receiver": {"equalizer": "sc_mmse", "iterations": 2},
    "sweep": {"ebn0_db": [4]},
    "stop": {"frames": 200},
}
UNPREFIXED = {"waveform": {"prefix": 0}, "receiver": {"equalizer": "chatue"}}
TWO_USERS = {"waveform": {"kind": "sc_fdma", "block": 128, "prefix": 8, "users": 2}}
UNCODED = {"code": None, "waveform": {"prefix": 0}, "receiver": {"iterations": 1}}
AWGN = {"channel": {"profile": "awgn"}}
FLAT_RAYLEIGH = {"channel": {"paths": 1}}


def keys(*changes, **last):
    """Changes to a section are merged into it. A sweep, a stop, or a new kind or profile replaces it."""
    merged = dict(BASE)
    for change in (*changes, last):
        for name, new in change.items():
            is_part = isinstance(new, dict) and name not in ("sweep", "stop") and merged.get(name)
            merged[name] = merged[name] | new if is_part and not {"kind", "profile"} & set(new) else new
    return merged


def scenario(*changes, **last):
    return phy.load_scenario(keys(*changes, **last))


def final(rows, user="all"):
    """The last iteration's row, of a sweep with one point."""
    return [row for row in rows if row.user == user][-1]


def run(*changes, **last):
    return final(phy.simulate(scenario(*changes, **last)))


def exactly(rows):
    """Rows in a form that compares to the last bit, and in which NaN equals NaN."""
    return [repr(astuple(row)) for row in rows]


def standard_error(row, rate="ber"):
    return (getattr(row, f"{rate}_high") - getattr(row, f"{rate}_low")) / (2 * 1.96)


def assert_ber(row, expected, precision):
    """Within four standard errors, which in turn are at most `precision` of the rate."""
    assert abs(row.ber - expected) < 4 * standard_error(row)
    assert standard_error(row) < precision * expected
