import csv
import io

import numpy as np
import pytest

from phy.files.csv_file import csv_text


def test_numbers_stay_numbers_and_missing_values_are_empty():
    row = [-1.5, np.float64(8.4e-5), np.int64(-3), "-2", None, float("nan"), np.float32("nan")]
    assert csv_text("abcdefg", [row]) == "a,b,c,d,e,f,g\n-1.5,8.4e-05,-3,-2,,,\n"


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-1+1", "@SUM(A1)", " =1", "\t1x"])
def test_formulas_become_text(text):
    assert list(csv.reader(io.StringIO(csv_text([text], [[text]])))) == [["'" + text]] * 2


@pytest.mark.parametrize("text", ["<script>", "$x_", "a; rm b", 'a, "b"', "a\n=1"])
def test_other_text_reads_back_unchanged(text):
    assert list(csv.reader(io.StringIO(csv_text(["name"], [[text]])))) == [["name"], [text]]
