"""The f1108-analog study: baseband noise on routes drawn at random, and the worst of them. Annex 2."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from coordxl.arrays import Array
from coordxl.errors import RangeError
from coordxl.f1108 import months, routes, scene, sf357
from coordxl.f1108.exposure import azimuths_deg, too_close
from coordxl.f1108.inputs import AnalogInputs
from coordxl.f1108.sf357 import PERCENTS, Baseband, worst_of
from coordxl.f1108.simulation import Fan, Route, Simulation, Station
from coordxl.f1108.sweep import sweeps
from coordxl.messages import msg
from coordxl.physics import noise
from coordxl.physics.histogram import Distribution
from coordxl.physics.orbits import EARTH_RADIUS_KM

ROUGH_DB = 0.5  # a margin that may be out by more draws a warning
AIMS_DEG = 45  # between the azimuths tried beside those that the scan finds
STRAIGHT_ROUTES = 3  # at most


@dataclass(frozen=True, eq=False)
class Analog:
    inputs: AnalogInputs
    emission: scene.Emission
    noise_dbw: float
    trend_deg: Array
    routes: list[Route]
    basebands: list[Baseband]
    simulation: Simulation
    aimed_db: float = math.inf  # the least margin of a straight route that is aimed at a peak

    @property
    def worst(self) -> int:
        return worst_of(self.basebands, PERCENTS)

    @property
    def draw_db(self) -> float:
        """Roughly the most that more routes may take from the margin: a route is worst with every hop on one peak."""
        return max(float(self.least_margins_db(PERCENTS)[self.worst]) - self.aimed_db, 0)

    def least_margins_db(self, percents: Array) -> Array:
        """For each route; not a number for one that has no interference for so long."""
        return np.fmin.reduce([one.margin_db(percents) for one in self.basebands], axis=1)  # type: ignore[no-any-return]


def drawn_routes(inputs: AnalogInputs) -> tuple[Array, list[Route]]:
    """One trend is drawn from each of equal sectors, so that few routes still face every way."""
    routes.check_latitude("latitude_deg", inputs.latitude_deg, int(inputs.hops), inputs.hop_km)
    random, count, receiver = np.random.default_rng(int(inputs.seed)), int(inputs.routes), scene.receiver_of(inputs)
    trend_deg = (np.arange(count) + random.random(count)) * 360 / count
    centres = [Station(inputs.latitude_deg, inputs.longitude_deg, trend) for trend in trend_deg.tolist()]
    drawn = [routes.route(centre, int(inputs.hops), inputs.hop_km, inputs.wander_deg, random) for centre in centres]
    return trend_deg, [Route(stations, receiver) for stations in drawn]


def _simulation(inputs: AnalogInputs) -> Simulation:
    return scene.simulation_of(inputs, math.degrees(inputs.hops // 2 * inputs.hop_km / EARTH_RADIUS_KM))


def check_stepping(inputs: AnalogInputs) -> None:
    _simulation(inputs).check(drawn_routes(inputs)[1])


def seconds(inputs: AnalogInputs) -> float:
    drawn = drawn_routes(inputs)[1]
    return _simulation(inputs).seconds([*drawn, *drawn[:1] * STRAIGHT_ROUTES])


def route_noise(inputs: AnalogInputs) -> Analog:
    emission, simulation, (trend_deg, drawn) = (
        scene.emission_of(inputs),
        _simulation(inputs),
        drawn_routes(inputs),
    )
    noise_dbw = noise.thermal_noise_dbw(inputs.te_k, emission.bandwidth_hz)
    to_pw_db = 10 * math.log10(inputs.hop_noise_pw) - inputs.feeder_loss_db - noise_dbw
    basebands = [
        Baseband(found, to_pw_db, inputs.long_term_pw, inputs.short_term_pw)
        for (found,) in simulation.run(msg("Routes"), drawn)
    ]
    if math.isinf(min(one.least_margin_db(PERCENTS) for one in basebands)):
        allowed = msg(
            "a latitude where a route sees a satellite for 0.01 % of the time stepped through; here none does"
        )
        raise RangeError("latitude_deg", inputs.latitude_deg, allowed)
    result = Analog(inputs, emission, noise_dbw, trend_deg, drawn, basebands, simulation)
    return replace(result, aimed_db=_aimed_db(result))


def _aimed_db(result: Analog) -> float:
    """The peaks are the worst azimuths of one receiver at the centre, by margin and by mean, and the worst trend."""
    inputs, receiver = result.inputs, result.routes[0].receiver
    centre, random = Station(inputs.latitude_deg, inputs.longitude_deg), np.random.default_rng(0)

    def margins_db(found: Iterable[Distribution]) -> Array:
        return np.array([replace(result.basebands[0], distribution=one).least_margin_db(PERCENTS) for one in found])

    (sweep,) = sweeps(result.simulation, [Fan((centre,), receiver, azimuths_deg(AIMS_DEG))])
    alone_db = margins_db(sweep.found)
    trends_deg = {sweep.azimuth_deg[alone_db.round(9).argmin()], sweep.worst_deg, result.trend_deg[result.worst]}
    straight = [
        Route(routes.route(centre._replace(azimuth_deg=deg), int(inputs.hops), inputs.hop_km, 0, random), receiver)
        for deg in sorted(trends_deg)
    ]
    return float(min(*alone_db, *margins_db(one for (one,) in result.simulation.run(msg("Routes"), straight))))


def margin_cautions(basebands: list[Baseband], percents: Array) -> list[str]:
    """Whether the errors could turn the verdict, or else take much from the least margin."""
    margin_db = np.nan_to_num(np.ravel([one.margin_db(percents) for one in basebands]), nan=math.inf)
    error_db = np.ravel([one.error_db(percents) for one in basebands])
    nearest = np.round(margin_db - error_db, 9).argmin()
    if (margin_db + error_db).min() >= 0 and (
        close := too_close(msg("analogue"), margin_db[nearest], error_db[nearest])
    ):
        return close
    lower_db = margin_db.min() - (margin_db - error_db)[nearest]
    text = msg(
        "Within its errors, the least analogue margin may be {lower_db:.1f} dB lower. Step through more days.",
        lower_db=lower_db,
    )
    return [text] if lower_db > ROUGH_DB else []


def spread_caution(bandwidth_hz: float) -> list[str]:
    if bandwidth_hz <= 4000:
        return []
    return [
        msg("The emission is taken as even over its reference bandwidth. Narrow carriers would put more into 4 kHz.")
    ]


def cautions(result: Analog) -> list[str]:
    inputs, receiver = result.inputs, result.routes[0].receiver
    found = [
        sf357.STAND_IN,
        *margin_cautions(result.basebands, PERCENTS),
        *spread_caution(result.emission.bandwidth_hz),
    ]
    if inputs.routes * max(2 * inputs.wander_deg, 1) < 360:
        found.append(
            msg("{routes:g} routes do not face every azimuth. More routes may find a worse one.", routes=inputs.routes)
        )
    if result.draw_db > ROUGH_DB:
        found.append(
            msg(
                "The routes are drawn at random. More routes, or another seed, may find one that is worse by up to "
                "about {draw_db:.1f} dB.",
                draw_db=result.draw_db,
            )
        )
    found += months.uneven_cautions(scene.orbits_of(inputs), result.trend_deg[[result.worst]])
    found += result.simulation.cautions(receiver) + scene.unused_cautions(inputs)
    return found + scene.mask_cautions(inputs) + scene.cautions(receiver, scene.shells_of(inputs), inputs.gases)
