"""Physics that several Recommendations share: antennas, orbits, noise and propagation."""
