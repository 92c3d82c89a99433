"""A sharp corner parts a line into two tracks, or costs a track its end. This mends them."""

from __future__ import annotations

from itertools import permutations

import cv2
import numpy as np
from scipy.ndimage import gaussian_filter1d

from phy.digitized.pictures.sheet import INKED, Floats, Mask, morph
from phy.digitized.pictures.tracks import Track, evenly, measured, tube

# In pixels, with the frame's longer side 1000.
_MEETING = 18
_OVERSHOOT = 20  # how far a track may run past the corner
_REACH = 250
_SHORTEST_END = 34  # A marker's rim is shorter.
_SMOOTHING = 3.0
_BACKWARDS = 3
_STRAIGHTNESS = 0.8  # of an end: the distance that it covers, over its length


def joined(tracks: list[Track], own: Floats, ink: Floats) -> list[Track]:
    """The tracks of one colour, with each that starts where another ends added to it."""
    for first, second in permutations(tracks, 2):
        tail, head = first.points[-_OVERSHOOT:], second.points[:_OVERSHOOT]
        gaps = np.linalg.norm(tail[:, None] - head, axis=2)
        here, there = np.unravel_index(gaps.argmin(), gaps.shape)
        if gaps.min() < _MEETING:
            course = evenly(np.vstack([first.points[: here - _OVERSHOOT], second.points[there:]]))
            whole = measured(course, own, ink)
            if whole and len(whole.points) > len(course) - _OVERSHOOT:
                return joined([whole, *(each for each in tracks if each not in (first, second))], own, ink)
    return [_with_ends(track, tracks, own) for track in tracks]


def _with_ends(track: Track, tracks: list[Track], own: Floats) -> Track:
    free = (own > INKED) & ~np.any([each.pixels for each in tracks], axis=0)
    for step in (-1, 1):
        points = track.points[::step]
        end = _loose_end(
            points, free | (tube(own.shape, points[-_OVERSHOOT:], _MEETING) & (own > INKED)), step
        )
        if len(end):
            kept = len(points) - _OVERSHOOT
            track.points = np.vstack([points[:kept], end])[::step]
            track.seen = np.r_[track.seen[::step][:kept], np.ones(len(end), bool)][::step]
    return track


def _loose_end(points: Floats, free: Mask, step: int) -> Floats:
    """The way through the free ink from near the track's end to its furthest pixel, if that leads on."""
    start = points[-_OVERSHOOT].round().astype(int)
    corner = np.maximum(start - _REACH, 0)
    patch = free[corner[1] : start[1] + _REACH, corner[0] : start[0] + _REACH]
    reached = np.zeros(patch.shape, np.uint8)
    cv2.circle(reached, (start - corner).tolist(), _BACKWARDS, (1,), cv2.FILLED)
    fronts: list[Floats] = []
    while len(fronts) < _REACH:
        front = morph(reached, cv2.MORPH_DILATE, 3, 3) & ~reached & patch
        if (pixels := cv2.findNonZero(front)) is None:
            break
        fronts.append(pixels.reshape(-1, 2) + corner)
        reached |= front
    if len(fronts) < _OVERSHOOT:
        return points[:0]
    way = [fronts[-1][abs(fronts[-1] - points[-1]).sum(axis=1).argmax()].astype(float)]
    for pixels in fronts[-2::-1]:
        gaps = np.hypot(*(pixels - way[-1]).T)
        way.append(pixels[gaps < gaps.min() + _BACKWARDS].mean(axis=0))
    end = evenly(gaussian_filter1d(np.array([start, *way[::-1]]), _SMOOTHING, axis=0, mode="nearest"))
    gain = end[-1] - points[-1]
    leads_on = np.hypot(*gain) > max(_SHORTEST_END, _STRAIGHTNESS * (len(end) - 2 * _OVERSHOOT))
    return end if leads_on and gain[0] * step > -_BACKWARDS else points[:0]
