"""Radio Regulations Appendix 7 (2024), from a public transcription: no ITU copy was seen."""
