"""Appendix 28 of the Radio Regulations (Geneva, 1979): the coordination area of an earth station, 1 to 40 GHz."""
