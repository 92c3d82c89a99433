"""Finds the frames of plots among pixels, with their ticks and grid lines."""

from __future__ import annotations

import cv2
import numpy as np

from phy.digitized.pdf.frames import LONGEST_TICK, Frame, Mark, Rule, corners
from phy.digitized.pdf.geometry import Box
from phy.digitized.pdf.ink import Pen
from phy.digitized.pictures.grid import grid_lines
from phy.digitized.pictures.sheet import DARK, Pixels, Sheet, darkness, greyness, morph, runs

_PEN = Pen((0, 0, 0), 0.0, ())
_FAINT = 25  # of 255: a spreadsheet's axes may be this pale
_SHORTEST_AXIS = 0.06  # of the sheet's longer side
_SMALLEST_FRAME = 150  # pixels each way
_MOST_INK = 0.4  # the share of a frame; more is a photograph
_OVERLAP = 0.05  # of a frame's area
_INSET_MARGIN = 0.01  # of its longer side
_LARGEST_INSET = 0.45  # of its area
_FEWEST_MARKS = 3
_TICK_INK = 0.75  # of an axis's
_WIDEST_LINE = 14  # pixels
_SHORTEST_TICK = 2
_SAME_MARK = 2.5


def find_frames(sheet: Sheet) -> dict[Frame, list[Box]]:
    """Each frame, with the boxes of its insets."""
    dark = darkness(sheet.ink)
    return _frames(sheet, dark, DARK) or _frames(sheet, dark, _FAINT)


def _frames(sheet: Sheet, dark: Pixels, threshold: int) -> dict[Frame, list[Box]]:
    horizontals, verticals = (_rules(sheet, dark, threshold, axis) for axis in (0, 1))
    frames: dict[Frame, list[Box]] = {}
    for box in sorted({box for box, _ in corners(horizontals, verticals)}, key=lambda box: (-box.area, box)):
        inside = dark[sheet.window(box)]
        parent = next((other for other in frames if box.within(other.box).area > _OVERLAP * box.area), None)
        if parent and not parent.box.grown(-_INSET_MARGIN * parent.box.size).covers(box):
            continue  # a part of its grid
        if (
            min(inside.shape) * (2 if parent else 1) < _SMALLEST_FRAME
            or (inside > 2 * DARK).mean() > _MOST_INK
        ):
            continue
        x, y = (_marks(sheet, dark, box, axis, threshold) for axis in (0, 1))
        if parent and box.area > _LARGEST_INSET * parent.box.area and min(len(x), len(y)) >= _FEWEST_MARKS:
            del frames[parent]  # a border round the whole chart
            parent = None
        if parent and min(sum(mark.length > 0 for mark in marks) for marks in (x, y)) >= 2:
            frames[parent].append(box)
        elif not parent and min(len(x), len(y)) >= _FEWEST_MARKS:
            frames[Frame(box, (x, y), 0, {_PEN.colour}, from_pixels=True)] = []
    return frames


def _rules(sheet: Sheet, dark: Pixels, threshold: int, axis: int) -> list[Rule]:
    """The long lines along an axis. A scan's may drift by a pixel or two, or be broken."""
    lying = np.ascontiguousarray(dark.T) if axis else dark
    mask = morph(morph(lying > threshold, cv2.MORPH_DILATE, 1, 3), cv2.MORPH_CLOSE, 3, 1)
    long = morph(mask, cv2.MORPH_OPEN, round(_SHORTEST_AXIS * max(dark.shape)), 1)
    rules = []
    for left, top, width, height, _ in cv2.connectedComponentsWithStats(long)[2][1:]:
        profile = lying[top : top + height, left : left + width].mean(axis=1)
        peak = int(profile.argmax())
        start, stop = next(run for run in runs(profile >= profile[peak] / 2) if run[1] > peak)
        if stop - start <= _WIDEST_LINE:
            level = top + np.average(np.arange(start, stop), weights=profile[start:stop] + 1)
            ends = [(level, along) if axis else (along, level) for along in (left, left + width - 1)]
            first, last = sorted((sheet.to_page(*end) for end in ends), key=lambda point: point[axis])
            rules.append(Rule(first[1 - axis], first[axis], last[axis], 0, _PEN))
    return sorted(rules)


def _marks(sheet: Sheet, dark: Pixels, box: Box, axis: int, threshold: int) -> list[Mark]:
    """The ticks and grid lines along the bottom edge (axis 0) or the left one, and its two ends."""
    window = sheet.window(box)
    along, lying = (window[0], dark.T) if axis else (window[1], dark)
    edge = round(sheet.to_pixels(box.left, box.bottom)[1 - axis])
    reach = round(LONGEST_TICK * box.size * sheet.scale[0])
    found: list[tuple[float, float]] = []
    for strip in (lying[edge : edge + reach, along], lying[max(edge - reach, 0) : edge + 1, along][::-1]):
        lengths = np.cumprod(strip > _TICK_INK * threshold, axis=0).sum(axis=0)
        half_width = int(np.median(lengths))
        for start, stop in runs(lengths >= half_width + _SHORTEST_TICK):
            if stop - start <= _WIDEST_LINE:
                weights = strip[half_width : half_width + _SHORTEST_TICK, start:stop].sum(axis=0)
                length = lengths[start:stop].max()
                found.append((np.average(np.arange(start, stop), weights=weights), length * (length < reach)))
    inside = greyness(sheet.ink[window])
    found += [((start + stop - 1) / 2, 0) for start, stop in grid_lines(inside if axis else inside.T)]
    marks = [Mark(end, 0.0) for end in box.span(axis)]
    for place, length in sorted(found, key=lambda mark: -mark[1]):
        on_page = sheet.to_page(along.start + place, along.start + place)[axis]
        if all(abs(on_page - mark.place) * sheet.scale[0] > _SAME_MARK for mark in marks):
            # Lengths in pixels are too rough to tell major ticks from minor ones.
            marks.append(Mark(on_page, float(length > 0)))
    return sorted(marks)
