"""Where words stand: boxes found, compared, deskewed, ordered and mapped back to the input."""
