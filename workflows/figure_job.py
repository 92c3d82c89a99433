"""The job that draws one figure. This call is the whole contract with workflows.drawing."""

from collections.abc import Mapping
from pathlib import Path

from phy.audit.series import Series
from phy.audit.targets import Targets
from workflows.drawing import draw_figure
from workflows.paper import Figure


def draw(
    paper: str, name: str, figure: Figure, series: Mapping[str, Series], targets: Targets, folder: Path
) -> None:
    """Write folder/figNN.png and .pdf, with the same bytes for the same input (no dates in the metadata)."""
    draw_figure(
        paper=paper,
        name=name,
        figure=figure,
        series=series,  # by the names of figure.lines, hidden ones included; empty unless a result
        targets=[target for target in targets.targets if target.figure == f"{paper}/{name}"],
        digitized=[curve for curve in targets.digitized if curve.figure == f"{paper}/{name}"],
        paths=[folder / f"{name}.png", folder / f"{name}.pdf"],
    )
