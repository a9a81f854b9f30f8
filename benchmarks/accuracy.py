"""The gain statistics against a converged brute force, and SF.1485's printed example against ours. Some minutes."""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import test_gain_statistics as gains
import test_sf1485 as sf1485


def gap(name: str, together: bool) -> str:
    case, rules = (gains.TOGETHER[name], ["HIGHEST", "WORST"]) if together else (gains.ALONE[name], ["VISIBLE"])
    found = gains.worst_gap(case, rules, "converged", 1e-4)
    return f"{' and '.join(rules):<18} {name:<40} {found:.2%}  target <= 1 %  {'met' if found <= 0.01 else 'MISSED'}"


def printed_example() -> None:
    def span(what: str, gaps_km: list[float]) -> None:
        print(f"{what:<62} {min(gaps_km):+7.2f} to {max(gaps_km):+7.2f} km")

    span("Cuadro 3 at 6.03 GHz", sf1485.cuadro_3_gaps_km(sf1485.FITTED_GHZ))
    span("Cuadro 3 at mid-band", sf1485.cuadro_3_gaps_km(6.8875))
    for tilt_deg in (90, 52):
        span(
            f"Cuadro 5 transmit, 6.03 GHz, 160.5 dB, {tilt_deg} deg",
            sf1485.cuadro_5_gaps_km(sf1485.fitted_contour(tilt_deg), 0),
        )
    span("Cuadro 5 transmit, as stated", sf1485.cuadro_5_gaps_km(sf1485.as_stated("sf1485-transmit"), 0))
    span("Cuadro 5 receive, as stated", sf1485.cuadro_5_gaps_km(sf1485.as_stated("sf1485-receive"), 1))
    fitted = sf1485.as_stated("sf1485-receive", freq_ghz=sf1485.FITTED_GHZ, inclination_deg=90)
    span("Cuadro 5 receive, 6.03 GHz, 90 deg", sf1485.cuadro_5_gaps_km(fitted, 1))
    print(f"Composite distance for Cuadro 3: {sf1485.distance_km(160.5, sf1485.GAINS, 'COMPOSITE'):.2f} km")


if __name__ == "__main__":
    printed_example()
    cases = [(name, together) for together, group in ((True, gains.TOGETHER), (False, gains.ALONE)) for name in group]
    with ProcessPoolExecutor() as pool:
        for line in pool.map(gap, *zip(*cases, strict=True)):
            print(line, flush=True)
