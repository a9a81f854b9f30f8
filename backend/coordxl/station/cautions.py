"""Everything that the reader of a station's filing has to be told."""

from collections.abc import Iterable, Iterator
from functools import partial

from coordxl.ap7 import readings
from coordxl.ap7.cautions import reading_keys, region_caution
from coordxl.ap7.options import in_service_area
from coordxl.contours.antenna_cautions import beam_cautions, source_caution
from coordxl.contours.constellation import has_orbit
from coordxl.contours.peaks import beam_peak_cautions, receiver_peak_cautions
from coordxl.maps.administrations import symbols, territory_label
from coordxl.messages import joined, msg, note
from coordxl.regulation import unused_caution
from coordxl.station.assumptions import assumed_names
from coordxl.station.carriers import Carrier, carriers_of
from coordxl.station.cases import Case, receiver_places_deg, trial
from coordxl.station.columns import Match, band_text, gaps_ghz
from coordxl.station.filing import Filing
from coordxl.station.inputs import GSO_INPUTS, NON_GSO_INPUTS, orbit_of
from coordxl.station.singles import drawn, needs_te

BORDER_KM = 2  # the map's borders are no surer than this
BARE_HZ = 100_000  # a number with no unit and below this may have been meant in kHz or MHz
FAINT_DBW = -25  # no whole carrier is so weak, and no density per hertz stronger
WIDE_MEAN_GHZ, WIDE_MEAN_HZ = 15, 1e6  # above that frequency, a filed density is the mean over 1 MHz


def cautions(filing: Filing) -> list[str]:
    """What is particular to this station first, then what the sources leave in doubt."""
    sheet, cases = filing.inputs, filing.cases
    idle = NON_GSO_INPUTS if orbit_of(sheet) == "GSO" else (*GSO_INPUTS, "rain_zone", "rain_region")
    found = [
        *_about_bands(filing),
        *(text for carrier in carriers_of(sheet.carriers) for text in _about_carrier(carrier)),
        *unused_caution([name for name in idle if getattr(sheet, name) is not None]),
        *_about_administrations(filing),
        *filing.siting.cautions,
        *_about_blanks(assumed_names(sheet, cases)),
        *_about_beam(cases),
        *_about_columns(filing),
        *readings.named(key for case in cases for key in reading_keys(case.contour)),
        *source_caution(sheet.pattern or "AP7"),
        note(msg("Distances predetermined by Table 10, as toward aircraft, are not drawn. The single studies do so.")),
        readings.SECOND_HAND,
    ]
    return list(dict.fromkeys(found))


def _ids(matches: Iterable[Match]) -> str:
    return ", ".join(dict.fromkeys(match.column_id for match in matches))


def _about_blanks(names: list[str]) -> list[str]:
    """For the exports, the registers and the cells, which do not list the assumptions."""
    text = msg("Left blank, and so taken at the value that gives the larger contour: {names}.", names=", ".join(names))
    return [note(text)] * bool(names)


def _about_bands(filing: Filing) -> Iterator[str]:
    for carrier in carriers_of(filing.inputs.carriers):
        for gap in gaps_ghz(carrier, filing.matches):
            yield msg(
                "No table covers {direction} {band}, so it has no contour. Check the band, its direction and service.",
                direction=carrier.direction,
                band=band_text(*gap),
            )
    for match in filing.matches:
        if not match.passed_over and not drawn(match):
            yield msg(
                "Column {column} ({service}) applies to {direction} {band}, but the table lacks figures for it, so it "
                "has no contour. To draw one, give them in a single study.",
                column=match.column_id,
                service=msg(match.column.service),
                direction=match.carrier.direction,
                band=band_text(match.low_ghz, match.high_ghz),
            )


def _about_carrier(carrier: Carrier) -> Iterator[str]:
    number, signal = carrier.row + 1, carrier.signal
    idle = ("te_k",) if carrier.direction == "TX" else ("eirp_dbw", "power_dbw", "density_dbw_hz")
    if names := [name for name in idle if getattr(carrier, name) is not None]:
        yield msg(
            "Carrier {number} is {direction}, and so does not use {names}.",
            number=number,
            direction=carrier.direction,
            names=", ".join(names),
        )
    if carrier.direction == "RX":
        return
    totals_dbw = [power_dbw for power_dbw in (carrier.power_dbw, carrier.eirp_dbw) if power_dbw is not None]
    one_hertz = signal is not None and signal.bandwidth_hz == 1
    if totals_dbw and carrier.density_dbw_hz is None and (one_hertz or min(totals_dbw) < FAINT_DBW):
        yield msg(
            "The power of carrier {number} looks like a density. It is taken as the whole power, which makes the "
            "contours too small. Type a density in the column density_dbw_hz.",
            number=number,
        )
    if signal is None:
        return
    width_hz = 1e6 * (carrier.high_mhz - carrier.low_mhz)
    if signal.bandwidth_hz < BARE_HZ and not any(map(str.isalpha, carrier.emission or "")):
        yield msg(
            "The emission of carrier {number} is only {hertz:g} Hz. If kHz or MHz were meant, type the unit.",
            number=number,
            hertz=signal.bandwidth_hz,
        )
    elif 0 < width_hz < signal.bandwidth_hz - 1:
        yield msg("The emission of carrier {number} is wider than its band. Check both.", number=number)
    if not carrier.has_total and carrier.range_ghz[1] > WIDE_MEAN_GHZ and signal.bandwidth_hz < WIDE_MEAN_HZ:
        yield msg(
            "The density of carrier {number} is taken over its own bandwidth. If it is a mean over 1 MHz, as a notice "
            "may give above 15 GHz (UNVERIFIED), give the carrier's power instead.",
            number=number,
        )


def _about_administrations(filing: Filing) -> Iterator[str]:
    others = filing.administrations
    if filing.own is None:
        yield msg("The station is in no territory of the map, so none is left out as its own. Give administration.")
    elif not filing.inputs.administration and (near := [one.label for one in others if one.least_km < BORDER_KM]):
        yield msg(
            "The station is at the border with {near}, and the map puts it in {own}. If not, give administration.",
            near=joined(", ", near),
            own=filing.own.label,
        )
    if nameless := [one.label for one in others if not one.symbol]:
        yield msg(
            "No administration's symbol is known for {names}. Ask the Bureau whom to write to.",
            names=joined(", ", nameless),
        )
    doubtful = [
        territory_label(territory.name) + f": {one.symbol}"
        for one in filing.reached
        if one.symbol
        for territory in one.territories
        if symbols()[territory.name].unverified
    ]
    if doubtful:
        yield msg(
            "UNVERIFIED: the administration taken to answer for {names}. Check it in the Bureau's Preface.",
            names=joined("; ", doubtful),
        )


def _about_beam(cases: list[Case]) -> Iterator[str]:
    """Every contour has the same beam. The narrowest speaks for their gains, and the longest for their distances."""
    contour = max((case.contour for case in cases), key=lambda one: float(one.inputs.max_gain_dbi))
    around = contour.around
    if pointing := contour.pointing:
        yield from beam_cautions(contour.pattern, pointing, around.azimuth_deg, around.horizon_deg, contour.gain_dbi)
        longest = max(cases, key=lambda case: case.reach).contour
        yield from beam_peak_cautions(longest.siting, pointing, longest.trial)
        facing = [case for case in cases if case.contour.receiver]
        yield from receiver_peak_cautions(contour.siting, receiver_places_deg(facing), partial(trial, facing))
    else:
        yield note(msg("A tracking antenna takes the time-invariant gain. The single studies draw TVG as well."))
        if not has_orbit(contour.inputs):
            yield msg("With no orbit given, satellites are taken to reach the minimum elevation on every azimuth.")
    yield from (text for case in cases for text in region_caution(case.contour))


def _about_columns(filing: Filing) -> Iterator[str]:
    cases, orbit = filing.cases, orbit_of(filing.inputs)
    if other := _ids(case.match for case in cases if case.match.orbit not in ("", orbit)):
        yield msg(
            "Columns {columns} are written for another kind of orbit. They are used, as the tables have no other.",
            columns=other,
        )
    receiving = [case for case in cases if case.direction == "RX" and case.carrier.te_k is not None]
    if printed := _ids(case.match for case in receiving if not needs_te(case.match)):
        yield note(msg("Columns {columns} print their own Pr(p), and so do not use te_k.", columns=printed))
    if flat := _ids(case.match for case in cases if in_service_area(case.contour.inputs)):
        yield note(
            msg(
                "Columns {columns} are for stations anywhere in a service area, and give no credit for the horizon.",
                columns=flat,
            )
        )
    if corrected := _ids(case.match for case in cases if case.contour.site.correction_db):
        yield note(
            msg(
                "Columns {columns} take the correction factor of section 4.4, for the fixed service only.",
                columns=corrected,
            )
        )
    for case in cases:
        if column_note := case.match.column.note:
            text = msg("On column {column}: {note}", column=case.column_id, note=msg(column_note))
            yield text if case.match.column.mark.weak else note(text)
