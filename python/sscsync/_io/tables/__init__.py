"""Instances, plans and results as tables."""
