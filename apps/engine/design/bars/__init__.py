"""Anchorage and laps in the manner of EN 1992-1-1: the two STO standards, and products entered from their approvals."""
