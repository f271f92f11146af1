"""Scoring. In: an essay and its passages. Out: what is excluded and why, and the score."""
