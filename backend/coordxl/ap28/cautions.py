"""Everything that the reader of an Appendix 28 contour has to be told."""

from collections.abc import Iterator

from coordxl.ap28 import mode1, mode2
from coordxl.ap28.contour import Contour
from coordxl.confidence import Mark
from coordxl.contours.antenna_cautions import beam_cautions, density_caution, source_caution
from coordxl.contours.peaks import beam_peak_cautions
from coordxl.fields import fields_of
from coordxl.maps.mobile import mobile_cautions
from coordxl.maps.screening import screening_cautions
from coordxl.messages import joined, msg, note
from coordxl.physics.antennas import ReferencePattern
from coordxl.regulation import filled_in, override_caution, unused_caution
from coordxl.sections import OVERRIDE

LOW_ELEVATION_DEG = 3


def cautions(contour: Contour) -> list[str]:
    """What is particular to this station first, then what the sources leave in doubt."""
    p_percent = contour.budget["p_percent"]
    return [
        *_about_inputs(contour),
        *_about_geometry(contour),
        *mode1.cautions(contour.inputs.freq_ghz, p_percent, float(contour.horizon_deg.max())),
        *mode2.limit_cautions(p_percent),
        *_about_sources(contour),
    ]


def unused_inputs(contour: Contour) -> list[str]:
    """Inputs that were filled in but that the chosen options, or another override, leave out."""
    inputs = contour.inputs
    idle = {"diameter_m" if inputs.pattern == "TABLE" else "pattern_table"}
    idle |= {"min_elevation_deg"} if inputs.orbit == "GSO" else {"satellite_longitude_deg", "arc_end_longitude_deg"}
    if inputs.orbit != "NON-GSO":
        idle |= {"altitude_km", "inclination_deg"}
    if contour.tracking is None:
        idle.add("node_longitude_deg")
    declared: type = type(inputs)
    fields = fields_of(declared)
    optional = ("te_k", "antenna_temp_k", "receiver_temp_k", "line_loss_db", "narrowband_hz")
    idle |= {f.name for f in fields if (f.section == OVERRIDE or f.name in optional) and f.name not in contour.budget}
    return filled_in(inputs, idle)


def _about_inputs(contour: Contour) -> Iterator[str]:
    budget = contour.budget
    yield from override_caution(budget, type(contour.inputs))
    if {"sensitivity_dbw", "eirp_dbw"} & budget.given.keys():
        yield msg("An override of S or E acts on mode (1) only. Mode (2) takes the power, ΔG and Pr(p) separately.")
    if "terrestrial_gain_dbi" in budget and "delta_gain_db" in budget.given:
        yield msg("An override of ΔG acts on mode (2) only. Mode (1) takes Gr.")
    if "narrowband_hz" in budget:
        yield (
            msg(
                "Narrow-band contour (section 2.3.2): B is {narrowband_hz:g} Hz, and the terrestrial power is not "
                "scaled down with it. A wide-band carrier needs a contour of its own.",
                narrowband_hz=budget["narrowband_hz"],
            )
        )
    yield from density_caution(budget)
    yield from unused_caution(unused_inputs(contour))
    yield from contour.siting.cautions
    yield from mobile_cautions(contour.inputs, contour.mobile)
    yield from screening_cautions(contour)


def _about_geometry(contour: Contour) -> Iterator[str]:
    inputs, gains, pointing = contour.inputs, contour.gains, contour.gains.pointing
    if pointing:
        yield from beam_cautions(contour.pattern, pointing, contour.azimuth_deg, contour.horizon_deg, gains.gain_dbi)
        yield from beam_peak_cautions(contour.siting, pointing, contour.trial)
    else:
        yield from contour.tracking.cautions if contour.tracking else ()
        yield note(
            msg(
                "Appendix 28 draws no rain circle for a moving beam. Mode (2) is the outline of the circles "
                "for the minimum elevation on every azimuth."
            )
        )
        if inputs.orbit == "NON-GSO" and gains.tenth_dbi is None:
            yield (
                msg(
                    "With no orbit given, the equivalent gain is the greatest horizon gain less 10 dB. The gain "
                    "exceeded for 10 % of the time may be higher: give the altitude and inclination to include it."
                )
            )
    lowest_deg = float(pointing.elevation_deg.min()) if pointing else inputs.min_elevation_deg or 0
    if lowest_deg < LOW_ELEVATION_DEG:
        yield (
            msg(
                "The beam is as low as {lowest_deg:.1f} deg. Eq. (31) grows without limit toward the horizontal; here "
                "it moves the rain circle by up to {rain_offset_km:.0f} km.",
                lowest_deg=lowest_deg,
                rain_offset_km=contour.rain_offset_km.max(),
            )
        )
    if isinstance(contour.pattern, ReferencePattern) and gains.off_axis_deg.min() < contour.pattern.plateau_end_deg:
        yield msg("The main lobe can reach the horizon, where a reference pattern is only a rough guide.")


def _about_sources(contour: Contour) -> Iterator[str]:
    budget, column = contour.budget, contour.budget.column
    if any(entry.mark.weak for entry in budget.tabled.values()):
        yield note(
            msg(
                "DERIVED: the scan of {table} is damaged, and the values used are a reconstruction. Check them "
                "against a clean copy before filing.",
                table=column.table,
            )
        )
    doubtful = [name for name, entry in budget.tabled.items() if entry.mark is Mark.UNVERIFIED]
    if doubtful := [msg("the band's limits")] * (column.mark is Mark.UNVERIFIED) + doubtful:
        yield msg("UNVERIFIED in {title}: {doubtful}.", title=column.title, doubtful=joined(", ", doubtful))
    if "rain_correction_db" in budget.derived:
        yield from map(note, mode2.correction_cautions(budget["p_percent"]))
    yield from source_caution(contour.inputs.pattern)
    yield note(
        msg(
            "DERIVED: eq. (2), (20), (21) and (38) are misprinted in the scan and were restored from the text; the "
            "sign of A2 in (21) is reversed. SCAN: Cuadros III to V and the constants of mode (2) rest on that scan."
        )
    )
