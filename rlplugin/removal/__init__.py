"""`remove_lines`, its options and settings, and the registry of methods."""
