"""Makes curves of a bitmap's tracks: gives each its key in the legend, and its markers as its points."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree

from phy.digitized.pdf.geometry import Box
from phy.digitized.pdf.style import colour_name
from phy.digitized.pictures.abscissae import FEWEST_MARKERS
from phy.digitized.pictures.colours import Inks, distance
from phy.digitized.pictures.courses import MARKER_RADIUS, SAME_COURSE, SOLID, Traced
from phy.digitized.pictures.crossings import uncrossed
from phy.digitized.pictures.ends import complete, cut_bare_ends
from phy.digitized.pictures.fitting import fit_curves
from phy.digitized.pictures.hidden import beneath, is_rim, off_its_rims
from phy.digitized.pictures.joins import joined
from phy.digitized.pictures.keys import Key
from phy.digitized.pictures.markers import (
    LIKE_MARKER,
    likeness_along,
    likeness_to,
    lone_markers,
    markers_along,
    usual_marker,
)
from phy.digitized.pictures.rough import with_rough_lines
from phy.digitized.pictures.sheet import INKED, Floats, Mask
from phy.digitized.pictures.tracks import Track, across, cover_of, find_tracks

# In pixels, with the frame's longer side 1000.
_ON_TRACK = 2
_LONG = 600
_SHORTEST_UNLISTED = 130  # how far a curve that the legend lacks must run on its own

_TO_CORNERS = 1.5  # radii, in a square marker
_SAME_COLOUR = 15.0  # degrees
_SPARSEST = 0.3  # the share of ink along a line

_LIKE_NO_MARKER = 0.1  # added to a correlation for a bare key, where the track is bare too

# The costs of pairing a track with a key. A marker that is not at all alike costs 1.
_COLOUR_COST = 0.02  # a degree
_DASHES_COST = 0.6
_SHORT_COST = 0.4
_WORST_MATCH, _ALIKE = 1.25, 0.55


def trace_curves(inks: Inks, hidden: Mask, frame: Box, keys: Sequence[Key]) -> list[Traced]:
    """`inks` hold only data. A curve may go on where the plot is `hidden`. `frame` is in pixels."""
    palette = inks.palette([key.tint for key in keys])
    ink = np.maximum(inks.strength, hidden.astype(np.float32))
    cover = cover_of(ink)
    tints: dict[Track, complex] = {}
    owns = {tint: inks.of_colour(tint, palette) for tint in palette}
    inks_of: dict[Track, Floats] = {}
    for own in owns.values():
        for track in uncrossed(joined(list(find_tracks(own, ink, cover, len(palette))), own, ink), own, ink):
            tints[track] = inks.tint_of(track.pixels & (own > INKED))
            inks_of[track] = own
    keyed = {key: owns[min(palette, key=lambda tint: float(distance(tint, key.tint)))] for key in keys}
    likeness = {key: likeness_to(keyed[key], key.marker) for key in keys if key.marker is not None}
    # A legend of markers alone also stands for the lines that join them.
    matched, alike = _matched(tints, [key for key in keys if key.duty is not None] or keys, likeness)
    curves = [
        _scatter(key, spots, keyed[key], likeness[key])
        for key in keys
        if key.marker is not None and key not in matched.values()
        if len(spots := lone_markers(key.marker, likeness[key]))
    ]
    lines: dict[Track, Traced] = {}
    for track in sorted(tints, key=lambda track: (track not in matched, -track.seen.sum())):
        key = matched.get(track) or alike.get(track)
        if track in matched or _own_length(track, [*lines.values()]) > _SHORTEST_UNLISTED / (1 + bool(key)):
            colour = colour_name(inks.colour_of(track.pixels))
            lines[track] = _line(track, colour, inks_of[track], key, likeness.get(key) if key else None)
    joined_up = [line for line in lines.values() if _shows_line(line)]
    curves += [
        _scatter(line.key, line.markers, line.own, line.likeness)
        for line in lines.values()
        if line.key and line not in joined_up
    ]
    finished = _finished(joined_up, curves, keyed, likeness, inks.strength, frame)
    for line in finished:
        if line.duty:
            cut_bare_ends(line, ink, frame)
    order: dict[Key | None, int] = {key: index for index, key in enumerate(keys)}
    return sorted(finished, key=lambda curve: order.get(curve.key, len(keys)))


def _scatter(key: Key, spots: Floats, own: Floats, likeness: Floats | None) -> Traced:
    return Traced(spots, f"{colour_name(key.colour)} markers", key, spots, own, 0.0, key.marker, likeness)


def _line(track: Track, colour: str, own: Floats, key: Key | None, likeness: Floats | None) -> Traced:
    marker = key.marker if key else usual_marker(own, track.blots, track.blot_radius)
    markers = track.blots[: 0 if key else None]
    if marker is not None:
        likeness = likeness_to(own, marker) if likeness is None else likeness
        markers = markers_along(track.points, marker, likeness)
    dashing = "solid" if track.duty > SOLID else "dashed"
    style = f"{colour} {dashing} line{', markers' * (len(markers) >= FEWEST_MARKERS)}"
    return Traced(track.points, style, key, markers, own, track.duty, marker, likeness)


def _shows_line(line: Traced) -> bool:
    """Close markers also make a track. A key with no line and a course with none between them say so."""
    if line.key is None or line.key.duty is not None or len(line.markers) < FEWEST_MARKERS:
        return True
    between = KDTree(line.markers).query(line.course)[0] > line.radius + _ON_TRACK
    return bool(across(line.own, line.course, 1).max(axis=1)[between].sum() > _SPARSEST * between.sum())


def _finished(
    lines: list[Traced],
    marked: list[Traced],
    keyed: dict[Key, Floats],
    likeness: dict[Key, Floats],
    ink: Floats,
    frame: Box,
) -> list[Traced]:
    """With their ends and corners settled, and with the listed lines that others hide."""
    complete(lines, frame)
    lines = [off_its_rims(line, lines) for line in lines]
    drawn = list(lines)
    for key, own in keyed.items():
        is_found = any(line.key is key or (line.key is None and line.own is own) for line in lines)
        if key.duty is not None and not is_found and (hidden := beneath(key, own, likeness.get(key), lines)):
            marked = [curve for curve in marked if curve.key is not key]
            drawn.append(hidden)
    fit_curves(drawn, marked, ink, frame)
    drawn = with_rough_lines(drawn, list(keyed.values()), frame)
    return [*marked, *(line for line in drawn if line.key or not is_rim(line, [*drawn, *marked]))]


def _matched(
    tints: dict[Track, complex], keys: Sequence[Key], likeness: dict[Key, Floats]
) -> tuple[dict[Track, Key], dict[Track, Key]]:
    """The pairing that differs least in colour, dashes and markers. Long tracks come before scraps.

    Second come the other tracks that have a key's marker, since one key may stand for several curves.
    """

    def cost(track: Track, key: Key) -> float:
        apart = float(distance(tints[track], key.tint))
        if apart > _SAME_COLOUR:
            return _WORST_MATCH
        like = LIKE_MARKER + _LIKE_NO_MARKER * (len(track.blots) < FEWEST_MARKERS)
        if key in likeness:
            like = likeness_along(track.points, likeness[key], _ON_TRACK)
        if key.duty is None and like < LIKE_MARKER:
            return _WORST_MATCH
        dashes = 0.0 if key.duty is None else abs(track.duty - key.duty)
        short = 1 - min(track.seen.sum() / max(track.duty, _SPARSEST) / _LONG, 1)
        return min(
            1 - like + _COLOUR_COST * apart + _DASHES_COST * dashes + _SHORT_COST * short, _WORST_MATCH
        )

    tracks = list(tints)
    costs = np.array([[cost(track, key) for key in keys] for track in tracks]).reshape(len(tracks), len(keys))
    pairs = zip(*linear_sum_assignment(costs), strict=True)
    matched = {tracks[row]: keys[column] for row, column in pairs if costs[row, column] < _WORST_MATCH}
    nearest = [(row, int(costs[row].argmin())) for row in range(len(tracks)) if keys]
    alike = {tracks[row]: keys[column] for row, column in nearest if costs[row, column] < _ALIKE}
    return matched, {track: key for track, key in alike.items() if key in likeness}


def _own_length(track: Track, curves: Sequence[Traced]) -> float:
    """How far it runs clear of the curves and of their markers."""
    clear = np.ones(len(track.points), bool)
    for curve in curves:
        clear &= KDTree(curve.course).query(track.points)[0] > SAME_COURSE
        if len(curve.markers):
            reach = max(MARKER_RADIUS, _TO_CORNERS * curve.radius)
            clear &= KDTree(curve.markers).query(track.points)[0] > reach
    return float((clear & track.seen).sum() / max(track.duty, 0.5))
