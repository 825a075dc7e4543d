"""Checks a plan, or a saved result, without trusting the code that made it."""

from sscsync._verify._report import Verification
from sscsync._verify._subjects import verify

__all__ = ["Verification", "verify"]
