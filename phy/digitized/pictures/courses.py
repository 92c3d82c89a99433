"""A traced curve, and which of its places are its points."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from scipy.spatial import KDTree

from phy.digitized.pdf.geometry import Point, simplified
from phy.digitized.pictures.abscissae import FEWEST_MARKERS
from phy.digitized.pictures.keys import Key
from phy.digitized.pictures.sheet import Floats

# In pixels, with the frame's longer side 1000.
MARKER_RADIUS = 14
SAME_COURSE = 6
_USUAL_RADIUS = 8.4
_CORNER, _CORNER_BETWEEN_MARKERS = 1.5, 4.0  # how far a course must bend to make a point

SOLID = 0.9  # the share of ink along a line


@dataclass(eq=False)
class Traced:
    course: Floats  # (column, row), from left to right
    style: str
    key: Key | None
    markers: Floats
    own: Floats  # the ink of its colour
    duty: float = 1.0  # the share of its line that is ink
    marker: Floats | None = None  # a template
    likeness: Floats | None = None  # of each pixel to that
    corners: Floats | None = None  # once it is fitted as a polyline

    @property
    def is_dashed(self) -> bool:
        return self.duty < SOLID

    @property
    def radius(self) -> float:
        """Of its markers; zero if it has none."""
        if self.marker is not None:
            return len(self.marker) / 2 - 2
        return _USUAL_RADIUS * (len(self.markers) >= FEWEST_MARKERS)

    @property
    def points(self) -> list[Point]:
        """Its markers, its ends, and its corners between them."""
        course = [(x, y) for x, y in self.course.tolist()]
        fixed = self.markers if self.corners is None else self.corners
        places = dict(zip(KDTree(self.course).query(fixed)[1].tolist(), fixed.tolist(), strict=True))
        for place, (x, y) in places.items():
            course[place] = x, y
        stops = sorted({0, *places, len(course) - 1})
        points, slack = course[:1], _CORNER_BETWEEN_MARKERS if len(places) >= FEWEST_MARKERS else _CORNER
        for start, stop in pairwise(stops):
            points += simplified(course[start : stop + 1], slack)[1:]
        return points
