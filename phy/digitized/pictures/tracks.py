"""Follows lines of one colour across a plot, by dynamic programming over their height and slope.

A track gains where it runs along its own ink, dashed or not. It loses on white, and when it turns. Other ink
costs little, since that may hide it. Once found, a track's ink counts as other ink, and the next is sought.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np
from scipy.ndimage import gaussian_filter

from phy.digitized.pictures.sheet import INKED, Floats, Mask, runs

# In pixels, with the frame's longer side 1000.
_STEP = 8  # between the columns at which a track may turn
_RISES = np.unique(np.r_[0:12, np.geomspace(12, 150, 19)].round().astype(int))
_OVERLAP = 9  # a step also looks this far beyond its ends, to span the gaps between dashes
_LONGEST_GAP = 45
_LONGEST_DASH = 70
_SHORTEST = 50
_LARGEST_MARKER = 42
_BLURS = 0.9, 3.0
_LARGEST_DOT = 5
_SAMPLE_SPACING, _MOST_SAMPLES = 1.7, 32
_NEAR = 2  # a track's ink may lie this far to its side

# For a level step along its own ink, a track gains 1.
_WHITE_COST = 1.6
_HIDDEN_COST = 0.12
_BEND_COST, _TURN_COST = 2.5, 8.0  # a radian: to the next slope, and to any other
_CENTRING = 0.3  # the part of the gain that grows with the ink, and so keeps it to a line's middle
_DOTTED, _CHANCE = 0.3, 0.1  # shares of ink along a step: that of a dotted line, and that of a crossing one
_COVERED = 0.6  # the share at which other ink wholly explains a step
_LEAST_GAIN = 4.0
_MOST_LEAPS = 2
_MOST_TRACKS = 14  # of one colour
_MOST_IN_PLOT = 60  # shared out among the plot's colours, which bounds the time
_FAINT_DOT, _FAINT_MARKER = 0.3, 0.2  # strengths of ink
_FINE_SHARE, _FINE_BOOST = 0.7, 1.3  # of the finer blur, in which a thin line must still reach 1
_TO_CORNERS = 1.3  # a marker's reach, over that across its line
_USUAL_WIDTH, _USUAL_GAP = 40, 75  # percentiles

# For two pixels along its own ink, a snapped track gains 1.
_SNAP = 16  # pixels to each side
_MOVE_COST, _AWAY_COST = 0.22, 0.012  # a pixel
_HIDDEN_GAIN = 0.7

_OFFSETS = np.arange(-_SNAP, _SNAP + 1.0)
_SLOPES = np.r_[-_RISES[:0:-1], _RISES]
_ANGLES = np.arctan2(_SLOPES, _STEP).astype(np.float32)
_LENGTHS = (np.hypot(_SLOPES, _STEP) / _STEP).astype(np.float32)
_BENDS = _BEND_COST * np.diff(_ANGLES)[:, None]
_DOUBLINGS = [2**power for power in range(len(_SLOPES).bit_length())]
_IS_NEXT = np.eye(len(_SLOPES), k=1) + np.eye(len(_SLOPES), k=-1)
_TURNS = abs(_ANGLES[:, None] - _ANGLES) * np.where(_IS_NEXT, _BEND_COST, _TURN_COST)


@dataclass(eq=False)
class Track:
    points: Floats  # (column, row), a pixel apart, from left to right
    seen: Mask  # at which of them its own ink shows
    duty: float  # the share that shows, of what nothing hides
    half_width: float
    blots: Floats  # the middles of the small shapes that it runs through, which may be markers
    blot_radius: float
    pixels: Mask  # the ink that it accounts for


def cover_of(ink: Floats) -> Floats:
    """For each column, slope and row, how well any ink would explain a step from there."""
    return (_along_steps(cv2.dilate(ink, np.ones((3, 3), np.uint8)), 0) / _COVERED).clip(0, 1)


def find_tracks(own: Floats, ink: Floats, cover: Floats, colours: int) -> Iterator[Track]:
    """`own` is the ink of one colour, `ink` all that could hide it, and `cover` is `cover_of(ink)`."""
    own = _with_larger_dots(own, ink)
    for _ in range(min(_MOST_TRACKS, _MOST_IN_PLOT // colours)):
        course = _best_course(own, ink, cover)
        if course is None:
            return
        # A course that leaps from one line to another is sought again, without the lesser of them.
        fewer = own
        for _ in range(_MOST_LEAPS):
            kept = _unbroken(course, fewer, ink)
            others = [
                part
                for part in (course[: max(kept.start - 1, 0)], course[kept.stop + 1 :])
                if len(part) > _STEP
            ]
            if not others:
                break
            fewer = fewer * ~np.any([tube(own.shape, part, _LARGEST_MARKER / 4) for part in others], axis=0)
            again = _best_course(fewer, ink, cover)
            course = course[kept] if again is None else again
        track = measured(course, own, ink)
        own[track.pixels if track else tube(own.shape, course, _NEAR + 1)] = 0
        if track:
            yield track


def _best_course(own: Floats, ink: Floats, cover: Floats) -> Floats | None:
    inked = own > INKED
    if inked.sum() < _SHORTEST / 2:
        return None
    rows, columns = (np.flatnonzero(inked.any(axis=axis)) for axis in (1, 0))
    top, left = max(rows[0] - _STEP, 0), max(columns[0] // _STEP - 1, 0)
    part = own[top : rows[-1] + _STEP, left * _STEP : columns[-1] + 2 * _STEP]
    nodes, gain = _best_path(part, cover[left:, :, top : top + len(part)])
    return (
        _snapped(_resampled(nodes + np.array([left * _STEP, top])), own, ink) if gain > _LEAST_GAIN else None
    )


def _with_larger_dots(own: Floats, ink: Floats) -> Floats:
    """MATLAB's dotted lines are a ninth ink, which is no more than lines that cross a track give it."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats((ink > _FAINT_DOT).astype(np.uint8))
    is_dot = stats[:, 2:4].max(axis=1) <= _LARGEST_DOT
    return np.maximum(own, cv2.dilate(own * is_dot[labels], np.ones((5, 5), np.uint8)))


def _along_steps(image: Floats, overlap: int) -> Floats:
    """The image's mean along every step: by column, slope and the row that it starts from."""
    height, count = image.shape[0], (image.shape[1] - 1) // _STEP
    rim, margin = 3 * _STEP, int(_RISES[-1] + overlap + 1)
    padded = np.ascontiguousarray(np.pad((image * 255).astype(np.uint16), ((margin, margin), (rim, rim))).T)
    means = np.empty((count, len(_SLOPES), height), np.float32)
    for index, (rise, length) in enumerate(zip(_SLOPES, _LENGTHS * _STEP, strict=True)):
        beyond = min(overlap, max(2 * overlap - length / 4, 0)) / length
        shares = np.linspace(
            -beyond, 1 + beyond, min(int(length * (1 + 2 * beyond) / _SAMPLE_SPACING), _MOST_SAMPLES) + 1
        )
        total = np.zeros((count, height), np.uint16)
        for share in shares:
            column, row = rim + round(share * _STEP), margin + round(share * rise)
            total += padded[column : column + count * _STEP : _STEP, row : row + height]
        np.multiply(total, np.float32(1 / 255 / len(shares)), out=means[:, index])
    return means


def ridged(own: Floats, along: tuple[int, int]) -> Floats:
    """Blurred along the axes given, so that it is highest in the middle of a line, thin or thick."""
    fine, coarse = (
        cv2.GaussianBlur(own, [2 * round(2.5 * width) * each + 1 for each in along[::-1]], width)
        for width in _BLURS
    )
    return _FINE_SHARE * np.minimum(_FINE_BOOST * fine, 1) + (1 - _FINE_SHARE) * coarse


def _best_path(own: Floats, cover: Floats) -> tuple[Floats, float]:
    """Its nodes and its gain. It may start and end anywhere."""
    values = _along_steps(ridged(own, (1, 1)), _OVERLAP)
    height, lengths = own.shape[0], _LENGTHS[:, None]
    reward = np.sqrt(lengths)
    carried = np.zeros((len(_SLOPES), height), np.float32)
    rows = np.arange(height) - _SLOPES[:, None]
    is_within = ((rows >= 0) & (rows < height)).astype(np.float32)
    origins = rows.clip(0, height - 1) + height * np.arange(len(_SLOPES))[:, None]
    for column, duty in enumerate(values):
        present = ((duty - _CHANCE) / (_DOTTED - _CHANCE)).clip(0, 1)
        cost = (1 - present) * (_WHITE_COST - (_WHITE_COST - _HIDDEN_COST) * cover[column, :, :height])
        duty[:] = carried + present * (1 - _CENTRING + _CENTRING * duty) * reward - cost * lengths
        # By the row at which the steps end. Zero is a fresh start.
        carried = _turned(np.maximum(duty.take(origins) * is_within, 0))
    if not values.size:
        return np.empty((0, 2)), 0.0
    column, slope, row = (int(each) for each in np.unravel_index(values.argmax(), values.shape))
    gain, nodes = float(values[column, slope, row]), [(column + 1, row + _SLOPES[slope]), (column, row)]
    while column:
        starts = row - _SLOPES
        earlier = values[column - 1, np.arange(len(_SLOPES)), starts.clip(0, height - 1)]
        offers = np.where((starts >= 0) & (starts < height), earlier - _TURNS[slope], 0)
        if offers.max() <= 0:
            break
        column, slope = column - 1, int(offers.argmax())
        row = int(starts[slope])
        nodes.append((column, row))
    return np.array(nodes[::-1]) * np.array([_STEP, 1.0]), gain


def _turned(values: Floats) -> Floats:
    """For each slope, the best of all slopes less the cost of turning: a running maximum each way."""
    tilt = _TURN_COST * _ANGLES[:, None]
    rising, falling = values + tilt, values - tilt
    for shift in _DOUBLINGS:
        rising[shift:] = np.maximum(rising[shift:], rising[:-shift])
        falling[:-shift] = np.maximum(falling[:-shift], falling[shift:])
    rising -= tilt
    falling += tilt
    best = np.maximum(rising, falling, out=rising)
    np.maximum(best[1:], values[:-1] - _BENDS, out=best[1:])
    np.maximum(best[:-1], values[1:] - _BENDS, out=best[:-1])
    return best


def _resampled(nodes: Floats) -> Floats:
    """A pixel apart, and a step further each way, since a line ends between two columns."""
    return evenly(np.vstack([2 * nodes[0] - nodes[1], nodes, 2 * nodes[-1] - nodes[-2]]))


def evenly(nodes: Floats) -> Floats:
    places = np.r_[0, np.hypot(*np.diff(nodes, axis=0).T).cumsum()]
    return np.column_stack([np.interp(np.arange(places[-1]), places, each) for each in nodes.T])


def _snapped(course: Floats, own: Floats, ink: Floats) -> Floats:
    """Turning is costly, so the course cuts the corners of a rough line. This moves it sideways onto them."""
    points = course[::2]
    gains = ridged(across(own, points, _SNAP), (0, 1))
    gains = np.maximum(
        gains, _HIDDEN_GAIN * across(ink, points, _SNAP) * (abs(_OFFSETS) <= _NEAR)
    ) - _AWAY_COST * abs(_OFFSETS)
    moves = _MOVE_COST * abs(_OFFSETS[:, None] - _OFFSETS)
    for index in range(1, len(gains)):
        gains[index] += (gains[index - 1] - moves).max(axis=1)
    chosen = [int(gains[-1].argmax())]
    for earlier in gains[-2::-1]:
        chosen.append(int((earlier - moves[chosen[-1]]).argmax()))
    offsets = gaussian_filter(_OFFSETS[chosen[::-1]], 1.0)
    return evenly(points + _normals(points) * offsets[:, None])


def _normals(points: Floats) -> Floats:
    index = np.arange(len(points))
    ahead = points[np.minimum(index + _STEP, len(points) - 1)] - points[np.maximum(index - _STEP, 0)]
    return ahead[:, ::-1] * [-1, 1] / np.maximum(np.hypot(*ahead.T), 1e-9)[:, None]


def across(image: Floats, points: Floats, reach: int) -> Floats:
    """The image along the normal at each point, `reach` pixels to each side."""
    places = (points[:, None] + _normals(points)[:, None] * np.arange(-reach, reach + 1)[:, None]).astype(
        np.float32
    )
    return cv2.remap(image, places[..., 0], places[..., 1], cv2.INTER_LINEAR)


def centred(points: Floats, own: Floats, reach: int) -> Floats:
    """Each point, moved sideways to the middle of the ink within its reach."""
    profiles = across(own, points, reach)
    offsets = profiles @ np.arange(-reach, reach + 1) / np.maximum(profiles.sum(axis=1), INKED)
    return points + _normals(points) * offsets[:, None]


def tube(shape: tuple[int, ...], points: Floats, radius: float) -> Mask:
    drawn = np.zeros(shape, np.uint8)
    cv2.polylines(drawn, [points.round().astype(np.int32)], False, (1,), max(round(2 * radius), 1))
    return drawn.astype(bool)


def _unbroken(course: Floats, own: Floats, ink: Floats) -> slice:
    """The stretch with most ink that has no gap wider than the line's own dashes leave."""
    seen, hidden = (across(image, course, _NEAR).max(axis=1) > INKED for image in (own, ink))
    gaps = [(start, stop) for start, stop in runs(~seen & ~hidden) if start and stop < len(course)]
    widths = [stop - start for start, stop in gaps]
    is_dashed = len(gaps) > max(seen.sum() / _LONGEST_DASH, 3)
    widest = min(2 * np.percentile(widths, _USUAL_GAP) + _NEAR, _LONGEST_GAP) if is_dashed else 0
    leaps = [gap for gap, width in zip(gaps, widths, strict=True) if width > max(widest, _STEP)]
    pieces = zip(
        [0, *(stop for _, stop in leaps)], [*(start for start, _ in leaps), len(course)], strict=True
    )
    return max((slice(*piece) for piece in pieces), key=lambda piece: seen[piece].sum())


def measured(course: Floats, own: Floats, ink: Floats) -> Track | None:
    """The track along the course's best stretch, from its first ink to its last."""
    course = course[_unbroken(course, own, ink)]
    seen, hidden = (across(image, course, _NEAR).max(axis=1) > INKED for image in (own, ink))
    inked = np.flatnonzero(seen)
    if not len(inked) or inked[-1] - inked[0] < _SHORTEST:
        return None
    kept = slice(inked[0], inked[-1] + 1)
    points, seen, hidden = course[kept], seen[kept], hidden[kept]
    half_width = float(np.percentile(across(own, points, 4 * _NEAR).sum(axis=1)[seen], _USUAL_WIDTH)) / 2
    line = tube(own.shape, points, half_width + _NEAR)
    shapes, blots, radius = _blots((own > _FAINT_MARKER) & ~line, line, points)
    blots = np.array([_middle(own, blot, radius) for blot in blots]).reshape(-1, 2)
    return Track(points, seen, seen.sum() / (seen | ~hidden).sum(), half_width, blots, radius, line | shapes)


def _middle(own: Floats, place: Floats, radius: float) -> Floats:
    """Of the ink round a place. A track runs through a solid marker anywhere."""
    offsets = np.arange(-int(radius) - 1, int(radius) + 2)
    for _ in range(3):
        patch = cv2.getRectSubPix(own, (len(offsets),) * 2, (place[0], place[1]))
        patch *= np.hypot(offsets, offsets[:, None]) <= radius + 1
        place = place + np.array([patch.sum(axis=0) @ offsets, patch.sum(axis=1) @ offsets]) / max(
            patch.sum(), 1
        )
    return place


def _blots(rest: Mask, line: Mask, points: Floats) -> tuple[Mask, Floats, float]:
    """The ink, the places and the radius of the small shapes that stand out on both sides of the line."""
    longest = _TO_CORNERS * _LARGEST_MARKER  # aslant
    count, labels, stats, _ = cv2.connectedComponentsWithStats(rest.astype(np.uint8))
    touching = np.zeros(count, bool)
    touching[np.asarray(labels, int)[cv2.dilate(line.astype(np.uint8), np.ones((3, 3), np.uint8)) > 0]] = True
    small = touching & (stats[:, 2:4].max(axis=1) <= longest)
    small[0] = False
    shapes = small[labels]
    sides: Floats = across(shapes.astype(np.float32), points, _LARGEST_MARKER // 2) > INKED
    left, right = (half.sum(axis=1) > 0 for half in np.array_split(sides, 2, axis=1))
    places = [
        (start + stop - 1) // 2
        for start, stop in runs(np.convolve(left | right, np.ones(5), "same") > 0)
        if left[start:stop].any() and right[start:stop].any() and stop - start <= longest
    ]
    # What touches the line on one side only may be a dash of the next.
    discs = np.zeros(rest.shape, np.uint8)
    reach = abs(np.arange(sides.shape[1]) - _LARGEST_MARKER // 2) * sides
    radius = np.median([reach[max(place - _STEP, 0) : place + _STEP].max() for place in places] or [0])
    for x, y in points[places].round().astype(int).tolist():
        cv2.circle(discs, (x, y), round(_TO_CORNERS * radius) + _NEAR, (1,), cv2.FILLED)
    return rest & (discs > 0) & shapes, points[places], float(radius)
