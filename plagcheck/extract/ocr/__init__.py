"""Reads text that a file holds only as a picture, whatever the file's format."""

import re

UNSPACED = re.compile("[\u0e00-\u109f\u1780-\u17ff\u2e80-\u9fff\uf900-\ufaff\uff00-\uffef]")
"""A character of a script that has no spaces between its words."""
