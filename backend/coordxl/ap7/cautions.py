"""Everything that the reader of an Appendix 7 contour has to be told."""

import math
from collections.abc import Iterator

from coordxl.ap7 import mode2, readings, tables
from coordxl.ap7.contour import Contour
from coordxl.ap7.options import in_service_area, predetermined_of, rain_region
from coordxl.contours.antenna_cautions import beam_cautions, density_caution, source_caution
from coordxl.contours.constellation import has_orbit, idle_inputs
from coordxl.contours.peaks import beam_peak_cautions, receiver_peak_cautions
from coordxl.fields import fields_of
from coordxl.maps.mobile import mobile_cautions
from coordxl.maps.screening import screening_cautions
from coordxl.messages import msg, note
from coordxl.physics import noise
from coordxl.physics.gso import east_of_deg
from coordxl.regulation import filled_in, override_caution, unused_caution
from coordxl.sections import OVERRIDE

_NON_GSO = {"min_elevation_deg", "altitude_km", "inclination_deg", "planes", "sats_per_plane", "phasing", "walker"}
# West, east, south and north edges: the Aleutians and Chukotka, Greenland, North Africa, western Asia.
_DOUBTFUL = ((-180, -165, 50, 70), (-56, -22, 59, 70), (-7, 12, 35, 37.6), (26, 60, 35, 52))
_OWN_NOISE = {"te_k", "antenna_temp_k", "receiver_temp_k", "line_loss_db"}


def cautions(contour: Contour) -> list[str]:
    """What is particular to this station first, then what the sources leave in doubt."""
    return [
        *override_caution(contour.budget, type(contour.inputs)),
        *density_caution(contour.budget),
        *unused_caution(_unused(contour)),
        *contour.siting.cautions,
        *mobile_cautions(contour.inputs, contour.mobile),
        *screening_cautions(contour),
        *_about_station(contour),
        *(contour.statistics.cautions if contour.statistics else ()),
        *_about_column(contour),
        *readings.named(reading_keys(contour)),
        *source_caution(contour.inputs.pattern),
        readings.SECOND_HAND,
    ]


def _unused(contour: Contour) -> list[str]:
    inputs = contour.inputs
    regulatory = {field.name for field in fields_of(inputs.__class__) if field.section == OVERRIDE}
    idle = {name for name in regulatory | _OWN_NOISE if name not in contour.budget}
    idle |= {"diameter_m" if inputs.pattern == "TABLE" else "pattern_table"}
    idle |= idle_inputs(inputs, computed=bool(contour.statistics) and not inputs.gain_table)
    if contour.pointing:
        idle |= _NON_GSO | {"shells", "gain_table"}
    else:
        idle |= {"satellite_longitude_deg", "arc_end_longitude_deg", "gso_inclination_deg", "rain_region"}
    if not contour.rain.scatters:
        idle |= {"rain_zone", "avoidance_deg"}
    return filled_in(inputs, idle)


def _about_station(contour: Contour) -> Iterator[str]:
    inputs, around = contour.inputs, contour.around
    if in_service_area(inputs):
        yield msg(
            "Sections 1.4.5 and 1.4.6: the horizon is taken as flat, and the distances run outward from each point "
            "of the edge of the service area."
        )
    if contour.pointing:
        pointing = contour.pointing
        yield from beam_cautions(contour.pattern, pointing, around.azimuth_deg, around.horizon_deg, contour.gain_dbi)
        yield from beam_peak_cautions(contour.siting, pointing, contour.trial)
        yield from receiver_peak_cautions(contour.siting, contour.receiver_places_deg, contour.trial)
    elif not has_orbit(inputs):
        yield msg("With no orbit given, satellites are taken to reach the minimum elevation on every azimuth.")
    if contour.site.correction_db:
        yield note(
            msg(
                "A correction factor of {correction_db:.1f} dB is applied. It holds against the fixed service only: "
                'for any other, set terrestrial_service to "OTHER".',
                correction_db=contour.site.correction_db,
            )
        )
    if contour.rain.scatters and inputs.avoidance_deg and not contour.avoidances:
        yield msg("An arc has no auxiliary rain contour. For avoidance_deg, run one satellite at a time.")
    yield from region_caution(contour)
    given = contour.budget.given
    if contour.rain.scatters and "eirp_dbw" in given and "terrestrial_power_dbw" not in given:
        yield msg("The overridden e.i.r.p. moves mode (1) only. For mode (2), override terrestrial_power_dbw.")
    if inputs.table == "8" and "bandwidth_hz" in contour.budget.given:
        yield msg("The terrestrial power is not scaled to the overridden bandwidth.")


def region_caution(contour: Contour) -> Iterator[str]:
    """The longitude tells the region for certain, but for Greenland, North Africa and western Asia."""
    inputs = contour.inputs
    rains = contour.rain.scatters or (contour.pointing and "receiver_elevation_deg" in contour.budget)
    if not rains or inputs.rain_region or not mode2.region_matters(inputs.latitude_deg):
        return
    text = msg(
        'The rain height is that of region "{region}", from the longitude. Check rain_region.',
        region=msg(rain_region(inputs)),
    )
    east_deg, north_deg = east_of_deg(inputs.longitude_deg, 0), inputs.latitude_deg
    doubtful = any(west <= east_deg <= east and south <= north_deg <= north for west, east, south, north in _DOUBTFUL)
    yield text if doubtful else note(text)


def _about_column(contour: Contour) -> Iterator[str]:
    column, freq_ghz = contour.budget.column, contour.inputs.freq_ghz
    if column.note:
        text = msg("On this column of {table}: {note}", table=column.table, note=msg(column.note))
        yield text if column.mark.weak else note(text)
    rows = [
        str(row.row) for row in tables.predetermined() if any(low <= freq_ghz <= high for low, high in row.ranges_ghz)
    ]
    if chosen := predetermined_of(contour.inputs):
        yield (
            msg(
                "Row {row} of Table 10 is drawn, and the sheet Countries lists the territories within it. The "
                "coordination distance and the screening leave it out.",
                row=chosen.row,
            )
        )
    elif rows and contour.inputs.table != "9":
        yield note(
            msg(
                "Table 10 (row {rows}) sets distances for some stations in this band. To draw one, give "
                "predetermined_row.",
                rows=", ".join(rows),
            )
        )


def _inconsistent(contour: Contour) -> bool:
    """Whether a printed value that was used differs from what the column's other rows give."""
    tabled = contour.budget.tabled
    value = {name: entry.value for name, entry in contour.budget.column.entries.items()}
    gaps = []
    if "p_percent" in tabled and {"p0_percent", "interferers"} <= value.keys():
        gaps.append(10 * math.log10(value["p_percent"] * value["interferers"] / value["p0_percent"]))
    if "eirp_dbw" in tabled and {"terrestrial_power_dbw", "terrestrial_gain_dbi"} <= value.keys():
        gaps.append(value["eirp_dbw"] - value["terrestrial_power_dbw"] - value["terrestrial_gain_dbi"])
    if "pr_dbw" in tabled and {"te_k", "bandwidth_hz", "margin_db", "offset_db", "w_db"} <= value.keys():
        noise_dbw = noise.thermal_noise_dbw(value["te_k"], value["bandwidth_hz"])
        margin_db = noise.interference_margin_db(value["margin_db"])
        gaps.append(
            value["pr_dbw"]
            - noise.permissible_interference_dbw(noise_dbw, margin_db, value["offset_db"], value["w_db"])
        )
    return any(abs(gap_db) > 0.6 for gap_db in gaps)


def reading_keys(contour: Contour) -> Iterator[str]:
    """Of the readings that touch a contour."""
    inputs, budget, p_percent = contour.inputs, contour.budget, contour.budget["p_percent"]
    short_again = contour.fan.falls_short_again(contour.loss_db)
    for radial, loss_db, km, short in zip(
        contour.around.radials, contour.loss_db, contour.mode1_km, short_again, strict=True
    ):
        yield from readings.of_mode1(radial, loss_db, p_percent, km, bool(short))
    if "rain_loss_db" in budget:
        gain_dbi = budget["terrestrial_gain_dbi"]
        yield from readings.of_mode2(contour.rain, budget["rain_loss_db"], gain_dbi, p_percent, rain_region(inputs))
    yield from readings.of_extremes(contour.extremes if not contour.pointing and has_orbit(inputs) else None)
    yield from readings.of_pointing(contour.pointing, contour.azimuth_deg, contour.around.horizon_deg)
    yield from readings.of_pattern(contour.pattern)
    entries, temperature = budget.column.entries, budget.tabled.get("te_k")
    both = "power_a_dbw" in entries and "power_n_dbw" in entries
    applies = {
        "extreme positions": contour.rain.scatters and inputs.gso_inclination_deg,
        "arc": contour.pointing and contour.sweep_deg[1],
        "no GSO in view": contour.receiver and not contour.receiver[1].relative_longitude_deg.any(),
        "rain area": contour.rain_area,
        "small terrestrial antenna": contour.avoidances and contour.avoidances[0][0].pattern.wavelengths <= 100,
        "Table 6 edge": inputs.freq_ghz in (10, 17) and temperature == tables.default_temperature(inputs.freq_ghz),
        "terrestrial modulation": both and not inputs.terrestrial_modulation,
        "as printed": _inconsistent(contour),
        "footnote mark": contour.receiver and tables.column_for("9", inputs.band).methods,
        "last TVG level": any(table.median_row for table in contour.tvg),
    }
    yield from (key for key, holds in applies.items() if holds)
