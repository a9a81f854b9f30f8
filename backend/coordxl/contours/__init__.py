"""What the contour studies share: a station's horizon, and its antenna's gain toward it."""
