"""A self-hosted plagiarism checker."""

import sys

from plagcheck.moved_modules import Aliases

sys.meta_path.append(Aliases())
