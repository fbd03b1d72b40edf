"""Metrics, ground truth and reports."""
