"""Where two lines of one colour meet, a track may leave along the wrong one. Their looks tell."""

from __future__ import annotations

from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from phy.digitized.pictures.courses import Traced
from phy.digitized.pictures.sheet import Floats, Mask, runs
from phy.digitized.pictures.tracks import Track, across, evenly, measured

# In pixels, with the frame's longer side 1000.
_TOUCHING, _APART = 5, 9
_SHORTEST_ARM = 50
_AT_MARKER = 4
_BESIDE = slice(5, 13)  # off the line, where its markers lie

_MARKER_WEIGHT = 4.0  # Markers cover less of a line's side than gaps do of its length.
_CLEARLY_BETTER = 0.2
_CLEARLY_LIKER = 0.25  # in correlations with the keys' markers, summed


def uncrossed(tracks: list[Track], own: Floats, ink: Floats) -> list[Track]:
    """With tails exchanged wherever that leaves each track more alike on the two sides of a meeting."""
    for one, other in combinations(range(len(tracks)), 2):
        for pair in _exchanges(tracks[one].points, tracks[other].points, own):
            first, second = (measured(course, own, ink) for course in pair)
            if first and second:
                tracks[one], tracks[other] = first, second
    return tracks


def exchange_by_markers(one: Traced, other: Traced, columns: Floats) -> None:
    """Exchanges the curves' heads or tails at a meeting, if the markers beyond it are each other's."""
    if one.own is not other.own or one.likeness is None or other.likeness is None:
        return
    courses = evenly(one.course), evenly(other.course)
    gains = np.zeros(len(columns))
    for course, own, wrong in zip(
        courses, (one.likeness, other.likeness), (other.likeness, one.likeness), strict=True
    ):
        lead = across(wrong, course, _AT_MARKER).max(axis=1), across(own, course, _AT_MARKER).max(axis=1)
        for index, column in enumerate(columns):
            if (near := abs(course[:, 0] - column) <= _AT_MARKER).any():
                gains[index] += lead[0][near].max() - lead[1][near].max()
    gaps, nearest = KDTree(courses[1]).query(courses[0])
    offers = [
        (gains[(columns - courses[0][here, 0]) * side > _APART].sum(), side, here, int(nearest[here]))
        for here in ((start + stop) // 2 for start, stop in runs(gaps < _APART))
        for side in (-1, 1)
    ]
    gain, side, here, there = max(offers, default=(0.0, 0, 0, 0))
    if gain > _CLEARLY_LIKER:
        one.course, other.course = _swapped(*courses, here, there)[::side]


def _swapped(one: Floats, other: Floats, here: int, there: int) -> tuple[Floats, Floats]:
    """Each course up to its place, and the other's from there on."""
    return np.vstack([one[:here], other[there:]]), np.vstack([other[:there], one[here:]])


def _exchanges(one: Floats, other: Floats, own: Floats) -> list[tuple[Floats, Floats]]:
    """The best, if any is clearly better than none."""
    gaps, nearest = KDTree(other).query(one)
    clear = gaps > _APART, KDTree(one).query(other)[0] > _APART
    offers = []
    for start, stop in runs(gaps < _TOUCHING):
        here = (start + stop) // 2
        there = int(nearest[here])
        looks = [
            _looks(points[arm], free[arm], own)
            for points, free, cut in ((one, clear[0], here), (other, clear[1], there))
            for arm in (slice(cut), slice(cut, None))
        ]
        if not np.isnan(looks).any():
            head, tail, its_head, its_tail = looks
            gain = (
                abs(head - tail) + abs(its_head - its_tail) - abs(head - its_tail) - abs(its_head - tail)
            ).sum()
            offers.append((gain, here, there))
    gain, here, there = max(offers, default=(0.0, 0, 0))
    return [_swapped(one, other, here, there)] if gain > _CLEARLY_BETTER else []


def _looks(points: Floats, clear: Mask, own: Floats) -> Floats:
    """How much of a stretch is ink, and how much ink lies on both sides of it. NaN if it is too short."""
    if clear.sum() < _SHORTEST_ARM:
        return np.full(2, np.nan)
    profile = across(own, points, _BESIDE.stop)[clear]
    left, right = profile[:, _BESIDE.stop :: -1], profile[:, _BESIDE.stop :]
    line = np.maximum(left[:, :2], right[:, :2]).max(axis=1)
    return np.array([line.mean(), _MARKER_WEIGHT * min(left[:, _BESIDE].mean(), right[:, _BESIDE].mean())])
