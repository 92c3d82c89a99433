"""The figures and curves that digitized points can belong to."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from phy.files.models import load_model


@dataclass(frozen=True)
class Curve:
    figure: str
    name: str
    logarithmic: bool


# Only the keys of paper.yaml that name a curve. The workflow validates the rest.
class _Line(BaseModel):
    hidden: bool = False


class _Panel(BaseModel):
    y_scale: str = "log"
    series: dict[str, _Line]


class _Figure(BaseModel):
    panels: tuple[_Panel, ...] = ()


class _Paper(BaseModel):
    figures: dict[str, _Figure] = {}


def drawn_curves(workflows: Path) -> dict[str, dict[str, Curve]]:
    """Figure (as paper/figNN) -> name -> curve, for every result figure under `workflows`."""
    figures: dict[str, dict[str, Curve]] = {}
    for path in sorted(workflows.glob("*/paper.yaml")):
        for number, figure in load_model(_Paper, path).figures.items():
            figure_id = f"{path.parent.name}/{number}"
            for panel in figure.panels:
                for name, line in panel.series.items():
                    if not line.hidden:
                        curve = Curve(figure_id, name, panel.y_scale.casefold() == "log")
                        figures.setdefault(figure_id, {})[name] = curve
    return figures
