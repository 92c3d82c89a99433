"""A bitmap on a page: its frames, and for each the text round it and the curves in it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from phy.digitized.pdf import ocr
from phy.digitized.pdf.curves import Drawing, legend_notes
from phy.digitized.pdf.frames import Frame
from phy.digitized.pdf.geometry import Box, Point
from phy.digitized.pdf.ink import Viewer
from phy.digitized.pdf.lettering import Lettering
from phy.digitized.pdf.model import Curve
from phy.digitized.pdf.scene import Scene
from phy.digitized.pdf.text import Text
from phy.digitized.pictures.colours import Inks
from phy.digitized.pictures.curves import trace_curves
from phy.digitized.pictures.frames import find_frames
from phy.digitized.pictures.grid import BORDER, without_grid
from phy.digitized.pictures.keys import find_legend
from phy.digitized.pictures.panels import find_panels
from phy.digitized.pictures.sheet import DARK, Pixels, Sheet, darkness, stroke_width
from phy.digitized.pictures.text import OVERHANG, PixelLetters

TRACED = "it is a bitmap, so its curves are traced from pixels: they are a proposal, to be checked by eye"

_DPI = 300
_FEWEST_PIXELS, _MOST_PIXELS = 1400, 3400  # along a picture's longer side, to find its frames
# Along a frame's longer side, to trace it. The tracer's lengths count on lines and markers of one size,
# so a plot with thick lines is scaled down.
_FEWEST_FRAME_PIXELS, _FRAME_PIXELS = 450, 1000
_STROKE = 4.5

# Of the frame's longer side.
_LABELS_IN_TEXT = 0.15  # They may be set round the picture, and not in it.
_REACH = 0.6
_RIM = 0.01
_ON_GRID = 0.003


class Picture:
    def __init__(self, box: Box, view: Viewer) -> None:
        self._box, self._view = box, view
        pixels = np.clip(box.size * _DPI / 72, _FEWEST_PIXELS, _MOST_PIXELS)
        self.frames = find_frames(Sheet(view, box.grown(_RIM * box.size), pixels / box.size))

    def trace(self, frame: Frame, *, with_caption: bool) -> tuple[Scene, Drawing]:
        box = frame.box
        region = box.grown(_REACH * box.size).within(self._box.grown(_LABELS_IN_TEXT * box.size))
        stroke = stroke_width(Sheet(self._view, box, _FRAME_PIXELS / box.size).ink)
        pixels = np.clip(_FRAME_PIXELS * _STROKE / stroke, _FEWEST_FRAME_PIXELS, _FRAME_PIXELS)
        sheet = Sheet(self._view, region, pixels / box.size)
        panels, lettering = find_panels(sheet, box), Lettering()
        ink = without_grid(sheet, frame, panels)
        if ocr.is_installed():
            letters = PixelLetters(sheet, ink, box)
            lettering = letters.read(with_caption=with_caption)
            # Markers in a cell of the grid also look like letters in a box.
            worded = [
                panel for panel in panels if any(panel.holds(line.box.centre) for line in lettering.lines)
            ]
            if worded != panels:
                panels, ink = worded, without_grid(sheet, frame, worded)
            ink[letters.mask(list(lettering.blobs))] = 0
        scene = Scene.of_picture(sheet.box, list(self.frames), lettering)
        neighbours = [other.box for other in self.frames if other is not frame]
        wording = [
            line
            for line in lettering.lines
            if line not in lettering.numbers and not any(other.holds(line.box.centre) for other in neighbours)
        ]
        return scene, _drawing(sheet, ink, frame, wording, panels, self.frames[frame])


def _drawing(
    sheet: Sheet, ink: Pixels, frame: Frame, wording: list[Text], panels: list[Box], insets: list[Box]
) -> Drawing:
    legend = find_legend(sheet, Inks(ink), frame, wording, panels)
    hidden = np.zeros(ink.shape[:2], bool)
    for panel in (*panels, *insets):
        hidden[sheet.window(panel, BORDER)] = True
    for key in legend.values():
        ink[sheet.window(key.box, 2)] = 0
    ink[hidden] = 0
    rows, columns = window = sheet.window(frame.box, OVERHANG)
    rubbed = (darkness(sheet.ink[window]) > DARK) & (darkness(ink[window]) == 0)
    names = {key: entry.name for entry, key in legend.items()}
    curves: list[Curve] = []
    in_pixels = Box.around(
        np.subtract(
            [sheet.to_pixels(*each) for each in frame.box.corners], [columns.start, rows.start]
        ).tolist()
    )
    for number, traced in enumerate(
        trace_curves(Inks(ink[window]), hidden[window] | rubbed, in_pixels, list(names)), 1
    ):
        spots = [(x, y) for x, y in traced.points if not hidden[window][_pixel(x, y, hidden[window].shape)]]
        on_page = [sheet.to_page(x + columns.start, y + rows.start) for x, y in spots]
        points = tuple(_held(point, frame.box) for point in on_page)
        name = names[traced.key] if traced.key else f"curve {number}"
        if any(name == other.name for other in curves):
            name = f"{name} #{number}"
        if points and (traced.key or not _is_grid_line(points, traced.style, frame)):
            curves.append(Curve(name, traced.key is not None, traced.style, points))
    return Drawing(curves, (TRACED, *legend_notes(curves, list(legend))), list(legend))


def _is_grid_line(points: Sequence[Point], style: str, frame: Frame) -> bool:
    """One that was too dark to be rubbed out."""
    return style.startswith(("black", "grey")) and any(
        all(abs(point[axis] - mark.place) < _ON_GRID * frame.box.size for point in points)
        for axis in (0, 1)
        for mark in frame.marks[axis]
    )


def _pixel(x: float, y: float, shape: tuple[int, ...]) -> tuple[int, int]:
    return int(np.clip(y, 0, shape[0] - 1)), int(np.clip(x, 0, shape[1] - 1))


def _held(point: tuple[float, float], box: Box) -> tuple[float, float]:
    return min(max(point[0], box.left), box.right), min(max(point[1], box.bottom), box.top)
