"""Decides which candidates are printed lines."""

from rlplugin.methods.auto.candidates import Candidate


def printed(candidates: list[Candidate], dpi: float) -> list[Candidate]:
    sure = [c for c in candidates if c.length > 0.8 and c.confidence > 0.8]
    return [c for c in candidates if c.length > 0.25 and c.confidence > 0.6] if sure else []
