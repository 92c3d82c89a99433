"""Traces a rough line, or one that turns back, column by column or row by row.

A track pays for every turn, so it cuts off peaks and breaks at corners. Where one line has a colour to
itself, nothing needs that smoothness: the line is wherever the ink is.
"""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np
from scipy.signal import find_peaks
from scipy.spatial import KDTree

from phy.digitized.pdf.geometry import Box
from phy.digitized.pictures.abscissae import keep_a_rhythm
from phy.digitized.pictures.courses import Traced
from phy.digitized.pictures.ends import follow_ink
from phy.digitized.pictures.sheet import INKED, Floats, Mask, morph
from phy.digitized.pictures.tracks import across, evenly, tube

# In pixels, with the frame's longer side 1000.
_BESIDE = 5  # ink so near to a line's rim is the line's
_BEYOND_MARKERS = 19
_SPECK = 10  # in area
_STRIP = 2
_DASH_GAP, _LONGEST_GAP = 15, 50
_LONGEST_LINE = 25_000  # A longer one only shades a band of noise.
_LEAST_PEAK = 4
_FROM_END = 4  # strips

_GAP_COST = 0.7  # a pixel, where one along the ink gains 1
_LEAST_MISSED = 16  # the length of line whose ink a track must have missed
_MOST_OF, _LITTLE_OF = 0.85, 0.15  # a line's length
_WHOLE = 0.93  # of the ink that it touches
_BETTER_ACROSS = 1.05  # in ink, for the rows to be preferred
_THERE_AND_BACK = 3.0  # the most that a line then moves in x, over its width


def with_rough_lines(lines: Sequence[Traced], listed: Sequence[Floats], frame: Box) -> list[Traced]:
    """The first line of each colour is tried. If it is traced anew, it takes the place of all its pieces.

    `listed` has the ink of each key's colour.
    """
    kept = list(lines)
    for line in {id(line.own): line for line in reversed(lines)}.values():
        twins = [other for other in lines if other.own is line.own and other is not line]
        is_shared = sum(own is line.own for own in listed) > 1
        is_shared |= any(other.key or other.marker is not None for other in twins)
        course = None if is_shared or _is_marked(line, frame) else _whole_course(line, twins)
        if course is not None:
            kept = [other for other in kept if other not in twins or not _is_piece(other, course)]
            line.course, line.markers, line.corners = _with_hidden_ends(course, line.course), course[:0], None
            follow_ink(line, frame)
    return kept


def _is_marked(line: Traced, frame: Box) -> bool:
    """The peaks of a rough line also pass for markers, but they keep no step."""
    return bool(line.radius) and (line.key is not None or keep_a_rhythm(line.markers, np.empty(0), frame))


def _whole_course(line: Traced, twins: Sequence[Traced]) -> Floats | None:
    """None unless it has ink that the line has missed, and takes none from the other lines of its colour."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((line.own > INKED).astype(np.uint8))
    inked = (labels > 0) & (stats[:, cv2.CC_STAT_AREA].take(labels.astype(int)) > _SPECK)
    course = evenly(line.course)
    widths = across(line.own, course, 2 * _BESIDE).sum(axis=1)
    width = max(float(np.median(widths[widths > 1])), 2) if (widths > 1).any() else 2
    missed = inked & ~tube(inked.shape, course, _BEYOND_MARKERS)
    if missed.sum() < _LEAST_MISSED * width:
        return None
    (by_column, gain), (by_row, gain_across) = (_best_course(each, width) for each in (inked, inked.T))
    is_smooth = abs(np.diff(by_row[:, 1])).sum() < _THERE_AND_BACK * np.ptp(by_row[:, 1])
    turns_back = is_smooth and gain_across > _BETTER_ACROSS * gain
    found = evenly(by_row[:, ::-1] if turns_back else by_column)
    if not _LONGEST_GAP < len(found) < _LONGEST_LINE:
        return None
    near = tube(inked.shape, found, width / 2 + _BESIDE)
    touched = np.isin(labels, np.unique(labels[near & inked]))
    is_better = (
        (missed & near).sum() >= _LEAST_MISSED * width
        and (touched & near).sum() > _WHOLE * touched.sum()
        and _along(line, found).mean() > _MOST_OF
        and all(_is_piece(other, found) or _along(other, found).mean() < _LITTLE_OF for other in twins)
    )
    return found[:: 1 if found[0, 0] <= found[-1, 0] else -1] if is_better else None


def _with_hidden_ends(course: Floats, before: Floats) -> Floats:
    """Where the line was taken on beneath others, it still is."""
    before = evenly(before)
    gaps, (first, last) = KDTree(before).query(course[[0, -1]])
    head, tail = (
        part if gap < 2 * _BESIDE and len(part) > _DASH_GAP else part[:0]
        for part, gap in zip((before[:first], before[last + 1 :]), gaps, strict=True)
    )
    return np.vstack([head, course, tail])


def _along(line: Traced, course: Floats) -> Mask:
    """For each place at which the line shows, and for its middle, whether the course is there too."""
    points = evenly(line.course)
    shows = across(line.own, points, 1).max(axis=1) > INKED
    shows[len(shows) // 2] = True
    return np.asarray(KDTree(course).query(points[shows])[0] < 2 * _BESIDE)


def _is_piece(line: Traced, course: Floats) -> bool:
    along = _along(line, course)
    return bool(along.mean() > _MOST_OF or (~along).sum() < min(_LONGEST_GAP, along.sum()))


def _best_course(inked: Mask, width: float) -> tuple[Floats, float]:
    """Through one run of ink in each strip of columns, with the most ink and the least gaps; and its gain."""
    strips = morph(inked, cv2.MORPH_CLOSE, 1, _DASH_GAP)[:, ::_STRIP].T
    edges = np.diff(strips.astype(np.int8), axis=1, prepend=0, append=0)
    (strip, tops), (_, stops) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    x, gains = strip * _STRIP, (stops - tops) * _STRIP / width
    firsts, lasts = np.searchsorted(x, [x - _LONGEST_GAP, x])
    before = np.full(len(x), -1)
    for run, earlier in enumerate(map(slice, firsts, lasts)):
        rises = np.maximum(np.maximum(tops[earlier] - stops[run], tops[run] - stops[earlier]), 0)
        gaps = np.hypot(x[run] - x[earlier] - _STRIP, rises)
        offers = np.where(gaps < _LONGEST_GAP, gains[earlier] - _GAP_COST * gaps, 0)
        if offers.max(initial=0) > 0:
            before[run] = earlier.start + offers.argmax()
            gains[run] += offers.max()
    chosen = [int(gains.argmax())]
    while before[chosen[-1]] >= 0:
        chosen.append(before[chosen[-1]])
    chosen.reverse()
    return np.column_stack([x[chosen], _heights(tops[chosen], stops[chosen] - 1, width)]), float(gains.max())


def _heights(tops: Floats, bottoms: Floats, width: float) -> Floats:
    """The middle of each run, but its tip at a peak and at the line's ends."""
    middles = (tops + bottoms) / 2
    reach = np.maximum((bottoms - tops - width) / 2, 0)
    sides = np.zeros(len(tops))
    for side, rim in ((-1, tops), (1, bottoms)):
        sides[find_peaks(side * rim, prominence=_LEAST_PEAK)[0]] = side
    inner = min(_FROM_END, len(tops) - 1)
    sides[[0, -1]] = np.sign(middles[[0, -1]] - middles[[inner, -1 - inner]])
    return middles + sides * reach
