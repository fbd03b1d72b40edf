"""Karadeniz's three algorithms for exam sheets.

Departures from the paper:
- It counts ink by "row". Only columns make sense across a horizontal rule.
- On a page too short for its four squares, the nearest rows of squares are used.
- A peak must be a third inked, and its partner within half a line distance.
- With `refine`, the line distance is half the least found, since the transform misses a worn rule between two
  sound ones. Profiles hold only thin runs, and a peak on one side is enough. The settings then shift the
  sizes that are measured on each rule.
"""
