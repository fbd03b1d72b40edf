"""Finds and reads the true text of pages."""
