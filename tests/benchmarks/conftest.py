"""Speed, as ratios taken in one run: `pytest tests/benchmarks --benchmark-only`. No timing is asserted."""

import timeit

import pytest
from threadpoolctl import threadpool_limits

_RATIOS = pytest.StashKey[list]()


@pytest.fixture
def report(request):
    """Adds a line to the closing table."""
    lines = request.config.stash.setdefault(_RATIOS, [])

    def add(what, ratio, at_least=None, at_most=None, note=""):
        goal = f">= {at_least}" if at_least else f"<= {at_most}" if at_most else ""
        is_met = ratio >= at_least if at_least else ratio <= at_most if at_most else None
        lines.append((what, ratio, goal, {True: "met", False: "MISSED", None: ""}[is_met], note))

    return add


@pytest.fixture
def fastest(benchmark):
    """Times functions in turn, so that all meet the same load. Returns each one's shortest time.

    On a shared machine only many short rounds give each a turn without interference.
    pytest-benchmark's own table shows the first function; the others run between its rounds.
    """

    def measure(subject, *others, rounds):
        best = [float("inf")] * len(others)

        def run_the_others():
            for at, other in enumerate(others):
                best[at] = min(best[at], timeit.timeit(other, number=1))

        with threadpool_limits(1):
            benchmark.pedantic(subject, setup=run_the_others, rounds=rounds, warmup_rounds=1)
        return benchmark.stats.stats.min, *best

    return measure


def pytest_terminal_summary(terminalreporter, config):
    if lines := config.stash.get(_RATIOS, None):
        terminalreporter.section("ratios taken in this run")
        width = max(len(line[0]) for line in lines)
        for what, ratio, goal, verdict, note in lines:
            terminalreporter.line(f"{what:{width}} {ratio:9.2f}  {goal:7} {verdict:6}  {note}".rstrip())
