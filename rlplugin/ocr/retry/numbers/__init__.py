"""A small network of our own that reads printed numbers from the ink, in three scripts."""
