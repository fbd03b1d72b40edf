"""Reads again what the readings of the whole page left in doubt."""
