"""Solves many instances side by side."""

from sscsync._many.solving import solve_many

__all__ = ["solve_many"]
