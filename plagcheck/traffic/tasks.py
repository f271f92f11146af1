"""This app's kinds of job, gathered where the workers look for them."""

from plagcheck.traffic.deliveries import SEND

__all__ = ["SEND"]
