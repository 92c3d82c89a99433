"""Completes a curve of markers alone, some of which other markers hide or the frame cuts."""

from __future__ import annotations

import numpy as np

from phy.digitized.pdf.geometry import Box
from phy.digitized.pictures.abscissae import SAME_X, is_among
from phy.digitized.pictures.courses import Traced
from phy.digitized.pictures.occlusion import inked_share
from phy.digitized.pictures.sheet import Floats

_ON_COLUMNS = 0.7  # the least share of its markers
_COVERED = 0.8  # the share of a hidden marker that must be ink
_REACH, _REACH_PER_STEP = 14, 0.5  # pixels from where its neighbours put it; and for each pixel to them
_OWN_INK_GAIN = 1.0
_ASTRAY_COST = 0.5  # at the end of that reach


def fill_markers(curve: Traced, columns: Floats, covered: Floats, frame: Box) -> None:
    """Adds a marker at each column where ink could hide one near the others. `covered` is all ink."""
    if curve.marker is None or curve.likeness is None or len(curve.markers) < 2:
        return
    on_columns = is_among(curve.markers[:, 0], columns)
    if on_columns.mean() < _ON_COLUMNS:
        return
    likeness = curve.likeness
    spots = sorted(
        curve.markers[on_columns].round().astype(int).tolist(), key=lambda at: likeness[at[1], at[0]]
    )
    rows = {int(abs(columns - x).argmin()): float(y) for x, y in spots}  # the likest of each column
    if len(rows) < _ON_COLUMNS * len(spots):
        return  # Several curves have this marker.
    inked, own = (inked_share(curve.marker, image, frame) for image in (covered, curve.own))
    heights = np.arange(len(covered))

    def fill(index: int) -> bool:
        near = sorted(rows, key=lambda other: abs(other - index))[:2]
        expected = np.polyval(np.polyfit(columns[near], [rows[each] for each in near], 1), columns[index])
        astray = abs(heights - expected) / (_REACH + _REACH_PER_STEP * abs(columns[index] - columns[near[0]]))
        x = round(columns[index])
        strip = slice(max(x - round(SAME_X) + 2, 0), x + round(SAME_X) - 1)
        like, shown, cover = (image[:, strip].max(axis=1) for image in (likeness, own, inked))
        merits = like.clip(0) + _OWN_INK_GAIN * shown + cover - _ASTRAY_COST * astray
        merits[(cover < _COVERED) | (astray > 1)] = -np.inf
        if is_found := bool(np.isfinite(merits.max())):
            rows[index] = float(merits.argmax())
        return is_found

    first, last = min(rows), max(rows)
    if first == last:
        return
    for index in sorted(set(range(first, last)) - set(rows)):
        fill(index)
    for outwards in (range(first - 1, -1, -1), range(last + 1, len(columns))):
        all(map(fill, outwards))
    curve.course = curve.markers = np.array([(columns[index], rows[index]) for index in sorted(rows)])
