from math import inf

import pytest
from pydantic import ValidationError

from phy.audit.targets import load_targets
from phy.audit.tolerances import Expectation
from phy.errors import InputError

FILE = """\
version: 1
targets:
  - &first
    id: one
    figure: paper/fig01
    source: text
    section: V
    claim: A claim.
    measure: {kind: gap, series: a, reference: b, level: 1e-4}
    expect: {rule: about_db, value: 1}
"""


@pytest.mark.parametrize(
    ("said", "band"),
    [
        ({"rule": "about_db", "value": 0.5}, (0.2, 0.8)),
        ({"rule": "about_db", "value": 3.5}, (2.8, 4.2)),
        ({"rule": "range_db", "range": [2, 3]}, (1.7, 3.3)),
        ({"rule": "less_than", "value": 1}, (-inf, 1)),
        ({"rule": "at_least", "value": 3}, (3, inf)),
        ({"rule": "similar"}, (-0.5, 0.5)),
        ({"rule": "greater"}, (0, inf)),
        ({"rule": "within_factor_3"}, (1 / 3, 3)),
        ({"rule": "information", "value": 0.7}, (0.65, 0.75)),
        ({"rule": "reaches_one"}, (0.99, inf)),
        ({"rule": "short_of_one"}, (-inf, 0.99)),
        ({"rule": "error_rate", "value": 1e-2}, (0.85e-2, 1.15e-2)),
    ],
)
def test_each_rule_gives_its_band(said, band):
    found = Expectation(**said).band()
    assert (found.low, found.high) == pytest.approx(band)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"expect": {"rule": "similar", "value": 2}}, "takes no `value`"),
        ({"expect": {"rule": "about_db"}}, "needs `value`"),
        ({"expect": {"rule": "range_db", "range": [3, 2]}}, "lowest, highest"),
        ({"expect": {"rule": "reaches_one"}}, "does not apply to the unit dB"),
        ({"measure": {"kind": "gap", "series": "a", "level": 0.1}}, "needs `reference`"),
        ({"measure": {"kind": "value", "series": "a", "unit": "dB", "at": 1, "over": [1, 2]}}, "not both"),
        (
            {"not_checkable": "Withheld.", "deviation": {"ours": 1, "reason": "Why."}},
            "cannot have a deviation",
        ),
    ],
)
def test_a_target_that_makes_no_sense_is_refused(target, changes, cause):
    with pytest.raises(ValidationError, match=cause):
        target(**changes)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (FILE.replace("value: 1}", "value: 1, tolerance: 2}"), "line 10.*tolerance: unknown key"),
        (FILE.replace("version: 1", "version: 2"), "line 1: version"),
        (FILE + "  - *first\n", "2 targets have the id 'one'"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, text, cause):
    (tmp_path / "targets.yaml").write_text(text)
    with pytest.raises(InputError, match=cause):
        load_targets(tmp_path / "targets.yaml")


def test_the_digitized_list_may_be_blank(tmp_path):
    (tmp_path / "targets.yaml").write_text(FILE + "digitized:\n")
    assert load_targets(tmp_path / "targets.yaml").digitized == ()
