"""Metrics, transcriptions and reports."""
