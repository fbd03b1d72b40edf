"""Ruled pages with exact truth. Ink is drawn as float32 coverage: 0 is paper, 1 is full ink."""
