import csv

import pytest

import phy
from phy.simulation.results import read_csv, write_csv
from tests.simulation.scenarios import TWO_USERS, exactly, scenario


@pytest.fixture
def table(tmp_path):
    rows = phy.simulate(scenario(TWO_USERS, sweep={"ebn0_db": [-1.5, 60]}))
    write_csv(rows, tmp_path / "R.csv")
    return tmp_path / "R.csv", rows


def test_rows_come_back_unchanged(table):
    path, rows = table
    assert exactly(read_csv(path)) == exactly(rows)


def test_a_negative_snr_is_a_number_and_no_errors_an_empty_cell(table):
    first, *_, last = csv.DictReader(table[0].read_text().splitlines())
    assert first["snr_db"] == "-1.5"
    assert (last["bit_errors"], last["ber"], last["fer"]) == ("0", "", "")
    assert float(last["ber_high"]) > 0


@pytest.mark.parametrize("lost", [60, 40])
def test_a_table_that_is_cut_short_is_refused(table, lost):
    path, rows = table
    path.write_text(path.read_text()[:-lost])
    with pytest.raises(phy.InputError, match=rf"R\.csv, line {len(rows) + 1}"):
        read_csv(path)
