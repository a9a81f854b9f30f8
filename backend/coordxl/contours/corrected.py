"""Which results the listed corrections touch. The manual shows each docstring."""

from typing import Any

import numpy as np

from coordxl.contours.constellation import has_orbit, profile_of, tracking_of
from coordxl.contours.tracking import Tracking


def has_peaks(contour: Any) -> bool:
    """A tracking antenna's distance peaks between two azimuths, so that one is added; or the station is mobile."""
    moves = contour.mobile and getattr(contour.inputs, "orbit", "") != "GSO"  # any of its places may have a peak
    return bool(moves) or any(direction.peak for direction in contour.siting.directions)


def is_held(contour: Any) -> bool:
    """The gain statistics are integrated, and a shell's ground track repeats."""
    inputs, tracking = contour.inputs, getattr(contour, "tracking", None)
    if getattr(contour, "statistics", None) and has_orbit(inputs) and not inputs.gain_table:
        tracking = tracking_of(inputs)
    return isinstance(tracking, Tracking) and bool(tracking.tracks)


def between_levels(contour: Any) -> bool:
    """On some azimuth, the gain that sets the TVG distance is no multiple of the step, or is the greatest at 50 %."""
    if not contour.statistics or not (step_db := contour.statistics.tvg_step_db):
        return False
    steps = np.array([table.gain_dbi[table.farthest] for table in contour.tvg]) / step_db
    greatest = any(table.median_row and table.farthest == len(table.gain_dbi) - 1 for table in contour.tvg)
    return greatest or bool(contour.mobile) or bool((np.abs(steps - np.rint(steps)) > 1e-7).any())


def over_states(contour: Any) -> bool:
    """The gain statistics are integrated over the constellation's states."""
    inputs = contour.inputs
    if not contour.statistics or inputs.gain_table:
        return False
    return tracking_of(inputs, profile_of(inputs.horizon)).over_states
