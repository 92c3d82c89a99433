"""How many windows one ring of frames can serve. Needs no kernels, so a run's plan can use it."""

from phy.simulation.scenario import Scenario

_MOST_WINDOWS = 4  # so many share most of the cost, and more would leave few trials


def window_shifts(scenario: Scenario) -> range:
    """The places round a ring to which its window can be moved. Each gives a counted frame.

    With Doppler, a ring has a jump in time that the window must not cross.
    """
    if not scenario.receiver.window or getattr(scenario.channel, "doppler", None) is not None:
        return range(1)
    return range(0, scenario.trial_frames, -(-scenario.trial_frames // _MOST_WINDOWS))
