"""What the studies' examples share. Their places are real; their equipment and the stations to screen are invented."""

from coordxl.contours.horizon_profile import GREATEST_STEP_DEG

# Level all round, with the zones left to the map.
OPEN_HORIZON = [(float(azimuth_deg), 0.0, None) for azimuth_deg in range(0, 360, GREATEST_STEP_DEG)]
