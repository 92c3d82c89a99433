"""Finds the x values at which a plot was sampled. Its curves mostly share them, and they are mostly even."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from phy.digitized.pdf.geometry import Box
from phy.digitized.pictures.sheet import Floats

# In pixels, with the frame's longer side 1000.
SAME_X = 3.0
_STEPS = np.geomspace(12, 520, 4000)
_FINEST_UNMARKED_STEP = 28
_WORST_RESIDUAL = 1.5  # a stray piece of a course counts as no more than this

FEWEST_MARKERS = 3
_ON_STEP = 0.7  # the least share of the markers
_ON_SHARED = 0.25  # the same, where they keep no other step
_OCCUPIED = 0.55  # the least share of the steps
_EMPTY_COST = 0.5
_IN_PHASE = 0.7  # of the residual with the corners half a step away
_AS_GOOD = 1.7  # of the finest polyline's residual
_KNOWN_STEP = 0.8  # favours the markers' step
_FEWEST_STEPS = 3


def shared_abscissae(markers: Sequence[Floats], frame: Box) -> Floats:
    """The columns of all curves' markers, with those that are missing from even steps."""
    xs = np.concatenate([[], *(each[:, 0] for each in markers if len(each) >= FEWEST_MARKERS)])
    even = _even_steps(xs, frame)
    if even is not None:
        return even
    groups = _grouped(xs)
    common = [np.median(group) for group in groups if len(group) > 1]
    return np.array(common if len(common) >= FEWEST_MARKERS else [])


def own_abscissae(markers: Floats, shared: Floats, frame: Box) -> Floats:
    """The shared columns, unless a curve's markers keep a step of their own."""
    xs = markers[:, 0]
    if len(xs) < FEWEST_MARKERS:
        return shared
    even = _even_steps(xs, frame)
    on_shared = is_among(xs, shared).mean()
    if even is None:
        return shared if on_shared >= _ON_SHARED else np.array([np.median(group) for group in _grouped(xs)])
    is_sparser = len(xs) > FEWEST_MARKERS + 1 and len(even) < _ON_STEP * len(shared)
    return shared if on_shared >= _ON_STEP and not is_sparser else even


def keep_a_rhythm(markers: Floats, shared: Floats, frame: Box) -> bool:
    xs = markers[:, 0]
    return len(xs) > 0 and (is_among(xs, shared).mean() >= _ON_STEP or _even_steps(xs, frame) is not None)


def is_among(xs: Floats, columns: Floats) -> Floats:
    return np.asarray((abs(xs[:, None] - columns) <= SAME_X).any(axis=1))


def _grouped(xs: Floats) -> list[Floats]:
    ordered = np.sort(xs)
    return np.split(ordered, np.flatnonzero(np.diff(ordered) > SAME_X) + 1) if len(xs) else []


def _even_steps(xs: Floats, frame: Box) -> Floats | None:
    """Across the whole frame, if most of the values keep one step."""
    if len(xs) < FEWEST_MARKERS:
        return None
    steps = _STEPS[:, None]
    origins = np.angle(np.exp(2j * np.pi * xs / steps).sum(axis=1, keepdims=True)) / (2 * np.pi) * steps
    places = np.sort(np.round((xs - origins) / steps), axis=1)
    on_step = abs(np.sort(xs) - origins - places * steps) <= SAME_X
    latest = np.maximum.accumulate(np.where(on_step, places, -np.inf), axis=1)
    filled = (latest[:, 1:] > latest[:, :-1]).sum(axis=1) + on_step[:, 0]
    occupied = filled / np.maximum(latest[:, -1] - np.where(on_step, places, np.inf).min(axis=1) + 1, 1)
    merits = on_step.mean(axis=1) - 2 * SAME_X / _STEPS - _EMPTY_COST * (1 - occupied)
    best = int(np.where(filled >= FEWEST_MARKERS, merits, -np.inf).argmax())
    if filled[best] < FEWEST_MARKERS or on_step[best].mean() < _ON_STEP or occupied[best] < _OCCUPIED:
        return None
    step, origin = np.polyfit(places[best, on_step[best]], np.sort(xs)[on_step[best]], 1)
    first, last = (frame.left - SAME_X - origin) / step, (frame.right + SAME_X - origin) / step
    return (origin + step * np.arange(np.ceil(first), np.floor(last) + 1)).clip(frame.left, frame.right)


def corner_abscissae(courses: Sequence[Floats], shared: Floats, frame: Box) -> Floats:
    """The even steps at which lines with no markers bend, if they are not smooth.

    A polyline with its corners there fits as well as a much finer one, and clearly better than one whose
    corners lie in between.
    """

    def residual(origin: float, step: float) -> float:
        columns = origin + step * np.arange(
            -((origin - frame.left) // step) - 1, (frame.right - origin) / step + 1
        )
        return sum(_residual(course, columns) for course in courses) + 1e-9

    finest = residual(frame.left, _FINEST_UNMARKED_STEP)
    counts = range(_FEWEST_STEPS, int(frame.width / _FINEST_UNMARKED_STEP))
    offers = [np.linspace(frame.left, frame.right, count + 1) for count in counts]
    best, found = _IN_PHASE, shared[:0]
    for columns in (*offers, shared) if len(shared) > 1 else offers:
        step = float(np.median(np.diff(columns)))
        here = residual(columns[0], step)
        if here < _AS_GOOD * finest:
            ratio = here / residual(columns[0] + step / 2, step) * (_KNOWN_STEP if columns is shared else 1)
            if ratio < best:
                best, found = ratio, columns
    return found


def _residual(course: Floats, columns: Floats) -> float:
    """The squared distances of a course from the best polyline with corners at these even columns."""
    x, y = course.T
    hats = (1 - abs(x[:, None] - columns) / (columns[1] - columns[0])).clip(0)
    across = abs(np.gradient(x)) / np.maximum(np.hypot(np.gradient(x), np.gradient(y)), 1e-9)
    heights = np.linalg.lstsq(hats * across[:, None], y * across, rcond=None)[0]
    return float((np.minimum(abs(hats @ heights - y) * across, _WORST_RESIDUAL) ** 2).sum())
