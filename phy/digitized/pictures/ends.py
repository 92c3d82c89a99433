"""Where a traced curve ends. Its track stops wherever its ink shows last, which may be too soon or too late.

Before the curves are fitted, `complete` takes each on beneath others and to a likely x. After that,
`follow_ink` and `share_ends` lengthen those that are still short, and `cut_bare_ends` undoes wrong guesses.
"""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np
from scipy.spatial import KDTree

from phy.digitized.pdf.geometry import Box
from phy.digitized.pictures.abscissae import FEWEST_MARKERS
from phy.digitized.pictures.courses import MARKER_RADIUS, Traced
from phy.digitized.pictures.sheet import INKED, Floats, Mask
from phy.digitized.pictures.tracks import across, evenly

# In pixels, with the frame's longer side 1000.
_TANGENT = 30  # the stretch over which a direction is taken
_UNSURE_END = 6  # its ink may be a marker's rim, or another line
_ON_EDGE = 2
_DASH_GAP = 20
_TICK = 15  # A black curve's end is rubbed out with it.
_ALONGSIDE = 9
_SAME_END, _FURTHEST_END = 12, 90  # in x, and along the curve

_JOINING = np.radians([28, 16])  # the most at which a curve runs in under another, at its left and right end
_MOSTLY_INK = 0.8  # of a line
_AS_ALIKE = 0.88  # of the other markers' correlation with the template
_STEEP = 0.5  # the greatest x of a steep direction
_MARKED_END, _CUT_MARKER = 1.5, 0.9  # radii
_STEEPEST_END = 0.2  # the least x of a direction along which an end is moved to a given x


def complete(curves: Sequence[Traced], frame: Box) -> None:
    """Settles the ends of the curves. `frame` is in pixels."""
    for curve in curves:
        inside = np.flatnonzero([frame.holds(point, 1.0) for point in curve.course.tolist()])
        if len(inside) > _TANGENT:
            curve.course = curve.course[inside[0] : inside[-1] + 1]
        curve.markers = curve.markers[_stand_true(curve, frame)]
    for _ in range(2):  # The curve that hides one may itself be hidden.
        for curve in curves:
            for step in (-1, 1):
                _follow_cover(curve, step, [other for other in curves if other is not curve])
    # The curves of a plot share their x values, which most often start and end with the frame.
    columns = [frame.left, frame.right]
    columns += [x for curve in curves if len(curve.markers) >= FEWEST_MARKERS for x in curve.markers[:, 0]]
    ends = {curve: curve.course[[0, -1], 0] for curve in curves if not curve.radius and not curve.is_dashed}
    for curve in curves:
        theirs = [x for other in ends if curve.is_dashed and not curve.radius for x in ends[other]]
        for step in (-1, 1):
            curve.course = _ended(curve, step, np.array([*columns, *theirs]), frame)[::step]


def _stand_true(curve: Traced, frame: Box) -> Mask:
    """Half of a marker, cut off by the frame, seems to stand further in than it does, and is less alike."""
    margins = abs(curve.markers[:, :1] - frame.span(0)).min(axis=1)
    is_clear = (margins < _ON_EDGE) | (margins > curve.radius + _UNSURE_END)
    if curve.likeness is None or not is_clear.any():
        return is_clear
    like = curve.likeness[tuple(curve.markers.round().astype(int).T[::-1])]
    is_whole = (margins > _CUT_MARKER * curve.radius) & (like > _AS_ALIKE * np.median(like[is_clear]))
    return np.asarray(is_clear | is_whole)


def share_ends(curves: Sequence[Traced], covered: Floats, frame: Box) -> None:
    """Steep curves that fan out from one point lose their ends in the crowd. The uppermost shows it."""
    for step in (-1, 1):
        ends = [curve.course[::step][-1] for curve in curves if shows_end(curve, step)]
        ends += [np.array(corner) for corner in frame.corners]
        for curve in curves:
            course = evenly(curve.course)[::step]
            if len(course) < 2 * _TANGENT or (curve.radius and shows_end(curve, step)):
                continue
            start, heading = heading_at_end(course, _UNSURE_END)
            offers = [
                end
                for end in ends
                if abs(end[0] - course[-1, 0]) < _SAME_END
                and 0 < (end - course[-1]) @ heading < _FURTHEST_END
                and abs((end - start) @ (heading[::-1] * [1, -1])) < _ALONGSIDE
                and across(covered, np.linspace(course[-1], end), 1).max(axis=1).mean() > _MOSTLY_INK
            ]
            if offers and abs(heading[0]) < _STEEP:
                curve.course = np.vstack([curve.course[::step], offers[0]])[::step]


def follow_ink(curve: Traced, frame: Box) -> None:
    """Takes a line on to its last ink, or a steep one to the frame just beyond. Its track may stop short."""
    for step in (-1, 1):
        course = evenly(curve.course)[::step]
        if len(course) < 2 * _TANGENT:
            return
        _, heading = heading_at_end(course, 0)
        ray = course[-1] + heading * np.arange(_FURTHEST_END)[:, None]
        ray = ray[: np.argmin([*(frame.holds(point, 1.0) for point in ray.tolist()), False])]
        if len(ray) < _UNSURE_END:
            continue
        inked = np.flatnonzero(np.r_[True, across(curve.own, ray, _ON_EDGE).max(axis=1)[1:] > INKED])
        gap = _DASH_GAP if curve.is_dashed else _UNSURE_END
        last = inked[np.argmax(np.diff(inked, append=2 * _FURTHEST_END) > gap)]
        is_near_frame = len(ray) < min(last + gap + _UNSURE_END, _FURTHEST_END)
        if is_near_frame and abs(heading[0]) < _STEEP and not curve.radius:
            last = len(ray) - 1
        if last >= _UNSURE_END - 1 + curve.radius:
            curve.course = np.vstack([curve.course[::step], ray[last]])[::step]


def cut_bare_ends(curve: Traced, ink: Floats, frame: Box) -> None:
    """An end that lies across white paper was a wrong guess. `ink` is all that could show or hide it."""
    rises_through = (abs(curve.course[[0, -1], 1] - [frame.top, frame.bottom]) < _UNSURE_END).all()
    for step in (-1, 1):
        course = evenly(curve.course[::step])
        if len(course) < 2 * _TANGENT or (curve.radius and shows_end(curve, step)):
            continue
        shows, own = (across(image, course, _ON_EDGE).max(axis=1) > INKED for image in (ink, curve.own))
        if rises_through and step > 0:  # A distribution ends on the ceiling, wherever its data do.
            shows &= own | (course[:, 1] > frame.bottom + _UNSURE_END)
        if not frame.grown(-_UNSURE_END).holds(course[-1].tolist()):
            shows[-_UNSURE_END:] = False  # That is the frame.
        if not shows.any():
            continue
        last = int(np.flatnonzero(shows)[-1])
        if len(course) - last > _TICK + _DASH_GAP * curve.is_dashed:
            _end_at(curve, course[: last + 1], step)


def _end_at(curve: Traced, course: Floats, step: int) -> None:
    """At the end of this course, which runs towards that end, or at a marker or corner just before it."""
    spots = curve.markers if curve.corners is None else curve.corners
    places = KDTree(course).query(spots)[1]
    kept = places < len(course) - 1
    if kept.any() and len(course) - places[kept].max() < _MARKED_END * curve.radius + _ON_EDGE:
        course = course[: places[kept].max() + 1]
    curve.course = course[::step]
    if curve.corners is None:
        curve.markers = spots[kept]
    else:
        curve.corners = spots[kept]


def shows_end(curve: Traced, step: int) -> bool:
    """Whether a marker stands there, or for a bare line its own ink."""
    end = curve.course[::step][-1]
    if curve.radius:
        return bool((np.linalg.norm(curve.markers - end, axis=1) < _UNSURE_END).any())
    return bool(cv2.getRectSubPix(curve.own, (_UNSURE_END, _UNSURE_END), end.tolist()).max() > INKED)


def heading_at_end(course: Floats, skipped: int) -> tuple[Floats, Floats]:
    """A place so far before the end, and the direction in which the course comes to it."""
    stop = max(len(course) - 1 - skipped, 1)
    ahead = course[stop] - course[max(stop - _TANGENT, 0)]
    return course[stop], ahead / max(np.hypot(*ahead), 1e-9)


def _follow_cover(curve: Traced, step: int, others: Sequence[Traced]) -> None:
    """A curve that runs in under another, as error rates do at a low SNR, goes on with it."""
    course = curve.course[::step]
    _, heading = heading_at_end(course, _UNSURE_END)
    offers = []
    for other in others:
        theirs = other.course[::step]
        for end in (course[-1], course[-1] + _DASH_GAP * heading)[: 1 + curve.is_dashed]:
            gaps = np.hypot(*(theirs - end).T)
            place = int(gaps.argmin())
            _, ahead = heading_at_end(theirs[: place + _TANGENT // 2], 0)
            is_along = heading @ ahead > np.cos(_JOINING[max(step, 0)])
            if gaps[place] < _ALONGSIDE and is_along and len(theirs) - place > MARKER_RADIUS + other.radius:
                offers.append((gaps[place], place, theirs))
    if offers:
        _, place, theirs = min(offers, key=lambda offer: offer[0])
        curve.course = np.vstack([course, theirs[place + 1 :]])[::step]


def _ended(curve: Traced, step: int, columns: Floats, frame: Box) -> Floats:
    """The course, towards one end: cut at its last marker, or taken to the x at which it likely ends.

    `columns` are those x values, the frame's sides first.
    """
    course, radius = curve.course[::step], curve.radius
    if len(course) < 2 * _TANGENT:
        return course
    if len(curve.markers):
        gaps = np.hypot(*(curve.markers - course[-1]).T)
        if gaps.min() < radius + _UNSURE_END + 2:
            last = curve.markers[gaps.argmin()]
            return np.vstack([course[: np.hypot(*(course - last).T).argmin()], last])
    if min(abs(course[-1, 1] - edge) for edge in frame.span(1)) < _UNSURE_END / 2:
        return course  # It leaves the frame.
    skipped = round(_MARKED_END * radius) + _UNSURE_END
    start, heading = heading_at_end(course, skipped)
    reach = float((course[-1] - start) @ heading)
    if abs(heading[0]) > _STEEPEST_END:
        lengths = (columns - start[0]) / heading[0]
        beyond = max(_DASH_GAP * curve.is_dashed, _UNSURE_END) + radius
        limits = np.where(np.arange(len(lengths)) < 2, max(beyond, _TICK), beyond)
        likely = lengths[(lengths > reach - radius - _UNSURE_END) & (lengths < reach + limits)]
        if len(likely):
            at_edge = likely[np.isin(likely, lengths[:2])]
            length = at_edge[0] if len(at_edge) else likely[abs(likely - reach + radius).argmin()]
            return np.vstack([course[:-skipped], start + length * heading])
    return np.vstack([course[:-skipped], start + (reach - radius) * heading]) if radius else course
