"""Trains the number reader, on generated entries only. See docs/numbers.md."""
