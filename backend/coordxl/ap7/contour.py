"""The coordination contour of Appendix 7, with its auxiliary and supplementary contours."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from coordxl.ap7 import geometry, mode2, station
from coordxl.ap7.avoidance import Avoidance, terrestrial_pattern
from coordxl.ap7.budget import interference_budget, receiver_orbit
from coordxl.ap7.fan import Fan
from coordxl.ap7.mode1 import Radial
from coordxl.ap7.options import anywhere, in_service_area, model_of, predetermined_of, rain_region
from coordxl.ap7.site import Site
from coordxl.arrays import Array
from coordxl.contours import peaks
from coordxl.contours.constellation import Statistics, gain_statistics, has_orbit, profile_of
from coordxl.contours.gso_gain import gso_gains
from coordxl.contours.outlines import circle_distance_km, tangent_distance_km
from coordxl.contours.siting import Siting, siting_of
from coordxl.contours.varying_gain import Tvg, tvg
from coordxl.contours.view import Profile
from coordxl.maps.footprint import AUXILIARY_DB, Footprint, assumed_level_dbw
from coordxl.maps.mobile import Mobile, mobile_of
from coordxl.maps.screening import Screening, screened
from coordxl.maps.zoning import AP7
from coordxl.physics import gso
from coordxl.physics.antennas import Pattern, ReferencePattern, earth_station_pattern, station_pattern
from coordxl.regulation import Budget


@dataclass(frozen=True, eq=False)
class Contour:
    """A study's result. Arrays hold one value per azimuth, and a part that does not apply is None."""

    inputs: Any
    budget: Budget
    pattern: Pattern
    site: Site
    siting: Siting
    around: station.Surroundings
    mobile: Mobile | None

    @classmethod
    def at(cls, inputs: Any, siting: Siting, mobile: Mobile | None = None) -> Self:
        site = Site(model_of(inputs), inputs.freq_ghz, inputs.latitude_deg, inputs.step_km)
        around = station.surroundings(siting, site, flat=in_service_area(inputs))
        return cls(inputs, interference_budget(inputs), station_pattern(inputs), site, siting, around, mobile)

    @property
    def azimuth_deg(self) -> Array:
        return self.around.azimuth_deg

    @property
    def sweep_deg(self) -> tuple[float, float]:
        """A GSO satellite's inclination, and how far east its arc runs."""
        inputs = self.inputs
        ends = inputs.satellite_longitude_deg, inputs.arc_end_longitude_deg
        return inputs.gso_inclination_deg or 0, geometry.arc_length_deg(inputs.longitude_deg, *ends)

    @property
    def profile(self) -> Profile:
        """The horizon that hides satellites."""
        return () if in_service_area(self.inputs) else profile_of(self.inputs.horizon)

    def trial(self, siting: Siting) -> list[Array | None]:
        """The distances on other directions, in search of a peak between this contour's."""
        tried = self.at(replace(self.inputs, step_km=peaks.TRIAL_STEP_KM), siting)
        return [tried.mode1_km, tried.tvg_km]

    @property
    def peak_places_deg(self) -> Array:
        """Where a tracking antenna's distance may peak. A fixed beam draws a warning instead."""
        if self.pointing:
            return np.empty(0)
        return np.append(peaks.places_of(self.inputs, self.profile), self.receiver_places_deg)

    @property
    def receiver_places_deg(self) -> Array:
        """Where the unknown station's beam, at its lowest, points back at ours."""
        return peaks.beam_places_deg(self.receiver[1]) + 180 if self.receiver else np.empty(0)

    @cached_property
    def pointing(self) -> gso.Pointing | None:
        if self.inputs.orbit != "GSO":
            return None
        east_deg = gso.east_of_deg(self.inputs.satellite_longitude_deg, self.inputs.longitude_deg)
        return geometry.box_pointing(self.site.latitude_deg, east_deg, *self.sweep_deg)

    @cached_property
    def extremes(self) -> geometry.Extremes:
        return station.extremes(self.inputs, self.pattern, self.around)

    @cached_property
    def off_axis_deg(self) -> Array:
        if self.pointing is None:
            return self.extremes.nearest_deg
        return self.pointing.off_axis_deg(self.azimuth_deg, self.around.horizon_deg)

    @cached_property
    def gain_dbi(self) -> Array:
        """Ge."""
        if self.pointing is None:
            return self.extremes.gain_dbi
        return gso_gains(self.pattern, self.pointing, self.azimuth_deg, self.around.horizon_deg).gain_dbi

    @cached_property
    def receiver(self) -> tuple[ReferencePattern, gso.Pointing, Array] | None:
        """The unknown station's pattern, where it may point, and its least angle back toward ours. Annex 5, 2.1."""
        if "receiver_max_gain_dbi" not in self.budget:
            return None
        pattern = earth_station_pattern(self.inputs.receiver_pattern, self.budget["receiver_max_gain_dbi"])
        assert isinstance(pattern, ReferencePattern)
        pointing = geometry.receiver_pointing(self.site.latitude_deg, self.budget["receiver_elevation_deg"])
        return pattern, pointing, pointing.off_axis_deg(self.azimuth_deg + 180, 0 * self.azimuth_deg)

    @cached_property
    def steady_loss_db(self) -> Array:
        """Lb(p) without our own horizon gain."""
        other_dbi = self.receiver[0].gain_dbi(self.receiver[2]) if self.receiver else 0 * self.azimuth_deg
        return self.budget["loss_less_gain_db"] + other_dbi

    @property
    def loss_db(self) -> Array:
        """Lb(p). Eq. (4) and (6)."""
        return self.steady_loss_db + self.gain_dbi

    @cached_property
    def fan(self) -> Fan:
        return Fan(self.around.radials, self.budget["p_percent"])

    @cached_property
    def mode1_km(self) -> Array:
        return self.fan.distances_km(self.loss_db)

    @cached_property
    def auxiliary_radials(self) -> list[Radial]:
        return station.auxiliary_radials(self.around.radials, self.mode1_km)

    @cached_property
    def auxiliary_km(self) -> dict[int, Array]:
        fan = Fan(self.auxiliary_radials, self.budget["p_percent"])
        return {db: fan.distances_km(self.loss_db - db) for db in AUXILIARY_DB}

    @cached_property
    def statistics(self) -> Statistics | None:
        if self.pointing or not (has_orbit(self.inputs) or self.inputs.gain_table):
            return None
        return gain_statistics(self.inputs, self.pattern, self.azimuth_deg, self.around.horizon_deg, self.profile)

    @cached_property
    def tvg(self) -> list[Tvg]:
        """The supplementary contour of Annex 6, section 4."""
        if (known := self.statistics) is None:
            return []
        return [
            tvg(radial, loss_db, self.budget["p_percent"], known.gains.distribution(index, known.tvg_step_db), True)
            for index, (radial, loss_db) in enumerate(zip(self.around.radials, self.steady_loss_db, strict=True))
        ]

    @property
    def tvg_km(self) -> Array | None:
        return np.array([table.distance_km.max() for table in self.tvg]) if self.tvg else None

    @cached_property
    def rain(self) -> mode2.Rain:
        zone = getattr(self.inputs, "rain_zone", None)
        rate_mm_h = mode2.rain_rate_mm_h(zone, self.budget["p_percent"]) if zone and self.pointing else 0
        return mode2.Rain(self.site, rate_mm_h, mode2.rain_height_km(self.site.latitude_deg, rain_region(self.inputs)))

    @cached_property
    def rain_km(self) -> float:
        return self.rain.distance_km(self.budget["rain_loss_db"], self.budget["terrestrial_gain_dbi"])

    @cached_property
    def rain_centres(self) -> tuple[Array, Array]:
        """The offset and azimuth of the centre of each rain circle."""
        assert self.pointing
        rows = geometry.extreme_rows(*self.sweep_deg)
        return self.rain.offset_km(self.rain_km, self.pointing.elevation_deg[rows]), self.pointing.azimuth_deg[rows]

    @cached_property
    def rain_area(self) -> geometry.RainArea | None:
        if self.inputs.table != "9" or self.pointing is None or receiver_orbit(self.inputs) != "GSO":
            return None
        lowest = self.pointing.elevation_deg.argmin()
        beam = self.pointing.azimuth_deg[lowest], self.pointing.elevation_deg[lowest]
        site, elevation_deg = self.site, self.budget["receiver_elevation_deg"]
        return geometry.rain_area(site.latitude_deg, self.rain.height_km, site.least_km, beam, elevation_deg)

    @cached_property
    def mode2_km(self) -> Array | None:
        """A tracking antenna needs none. Section 1.4.2."""
        least_km = self.site.least_km
        if area := self.rain_area:
            return tangent_distance_km(least_km, area.point_km, area.point_azimuth_deg, self.azimuth_deg)
        if self.rain.scatters:
            return np.maximum(circle_distance_km(self.rain_km, *self.rain_centres, self.azimuth_deg), least_km)
        return np.full(len(self.azimuth_deg), least_km) if self.pointing else None

    @cached_property
    def avoidances(self) -> list[tuple[Avoidance, Array]]:
        """For each rain circle, its auxiliary contour and the radii found. An arc has too many circles for it."""
        if not self.rain.scatters or not self.inputs.avoidance_deg or self.sweep_deg[1]:
            return []
        pattern = terrestrial_pattern(self.budget["terrestrial_gain_dbi"])
        each = [
            Avoidance(self.rain, pattern, self.inputs.avoidance_deg, *at) for at in zip(*self.rain_centres, strict=True)
        ]
        return [(avoidance, avoidance.radii_km(self.rain_km, self.budget["rain_loss_db"])) for avoidance in each]

    @property
    def avoidance_km(self) -> Array | None:
        each = [avoidance.distance_km(radii_km, self.azimuth_deg) for avoidance, radii_km in self.avoidances]
        return np.max(each, axis=0) if each else None

    @property
    def distance_km(self) -> Array:
        return self.mode1_km if self.mode2_km is None else np.maximum(self.mode1_km, self.mode2_km)

    @property
    def predetermined_km(self) -> Array | None:
        row = predetermined_of(self.inputs)
        return np.array([row.at_km(angle_deg) for angle_deg in self.around.horizon_deg], dtype=float) if row else None

    @cached_property
    def screening(self) -> Screening | None:
        return screened(self, self.inputs.stations) if self.inputs.stations else None

    @cached_property
    def footprint(self) -> Footprint:
        level_dbw = assumed_level_dbw(self.budget, self.steady_loss_db)
        keys = ("distance_km", "mode1_km", "mode2_km", "tvg_km", "avoidance_km", "predetermined_km")
        km = {key: getattr(self, key) for key in keys}
        return Footprint.of(self.siting.plane, self.azimuth_deg, level_dbw, self.auxiliary_km, **km)


class MainContour(Contour):
    """Without the supplementary contour of a tracking antenna, which takes most of its time."""

    statistics = None


def coordination_contour(inputs: Any) -> Contour:
    siting = siting_of(inputs, station.HORIZON, AP7)
    plain = Contour.at(siting.inputs, siting)
    siting = peaks.with_peaks(siting, plain.peak_places_deg, plain.trial)
    contour = Contour.at(siting.inputs, siting, mobile_of(inputs, coordination_contour, **anywhere(inputs)))
    _ = contour.statistics  # now, since it may refuse a constellation that the horizon hides
    return contour
