"""Sketches and bands. In: tokens. Out: signatures, band keys, groups of near-duplicates."""
