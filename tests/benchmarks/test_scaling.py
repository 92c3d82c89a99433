"""Longer blocks, more frames and more processes."""

import json
import subprocess
import sys
import timeit
from functools import partial

import numpy as np
import pytest

import phy
from tests.benchmarks.baseline import COMMIT, ROOT, baseline_checkout
from tests.benchmarks.links import LINKS, PAPERS
from tests.benchmarks.timers import frame_timer, simulator

PEAK_MEMORY = """
import sys, phy
phy.simulate(phy.load_scenario(sys.argv[1]))
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


@pytest.mark.parametrize("paper", PAPERS)
def test_ten_times_the_block(fastest, report, paper):
    link = LINKS[paper]
    longer = link | {"waveform": link["waveform"] | {"block": 10 * link["waveform"]["block"]}}
    growth = np.divide(*(phy.load_scenario(each).info_bits for each in (longer, link)))
    with simulator(ROOT) as now, simulator(baseline_checkout()) as then:
        timers = (frame_timer(run, each, 2) for run in (now, then) for each in (longer, link))
        long, short = np.reshape(fastest(*timers, rounds=8), (2, 2)).T
    ours, theirs = long / short / growth
    report(
        f"{paper} link: time per bit at 10 times the block", ours, at_most=1.5, note=f"{COMMIT}: {theirs:.2f}"
    )


def scenario_file(folder, frames):
    path = folder / f"{frames}.yaml"
    path.write_text(json.dumps(LINKS["shaping"] | {"stop": {"frames": frames}}))
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="peak memory is read from /proc")
def test_ten_times_the_frames(benchmark, report, tmp_path):
    def peak_megabytes(frames):
        command = [sys.executable, "-c", PEAK_MEMORY, scenario_file(tmp_path, frames)]
        return int(subprocess.check_output(command)) / 1024

    few, many = peak_megabytes(256), benchmark.pedantic(peak_megabytes, (2560,))
    report("peak memory at 10 times the frames", many / few, at_most=1.1, note=f"{many:.0f} and {few:.0f} MB")


def test_two_jobs(benchmark, report, tmp_path):
    """The whole command. Its start, about a second, is included, and does not divide between the jobs."""
    scenario = scenario_file(tmp_path, 51_200)

    def run(jobs):
        out = tmp_path / f"{jobs}.csv"
        command = [sys.executable, "-m", "phy", "simulate", scenario, "--out", out, "--jobs", str(jobs)]
        subprocess.run(command, check=True, capture_output=True)

    one = timeit.timeit(partial(run, 1), number=1)
    benchmark.pedantic(run, (2,))
    two = benchmark.stats.stats.min
    assert (tmp_path / "1.csv").read_text() == (tmp_path / "2.csv").read_text()
    report(
        "phy simulate --jobs 2: times --jobs 1", one / two, at_least=1.7, note=f"{two:.1f} and {one:.1f} s"
    )
