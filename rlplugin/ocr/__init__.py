"""Readings of a page, and their merger."""
