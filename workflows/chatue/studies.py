"""What the figures of Anwar, Zhou and Matsumoto need besides error-rate curves."""

from phy.audit.series import Series
from phy.simulation.bounds import rayleigh_ber
from workflows.analysis.estimates import exact
from workflows.analysis.exit_chart import exit_chart

__all__ = ["exit_chart", "uncoded_rayleigh"]


def uncoded_rayleigh(scenario: None, quick: bool, ebn0_db: list[float]) -> dict[str, Series]:
    return {"ber": exact(ebn0_db, rayleigh_ber(ebn0_db))}
