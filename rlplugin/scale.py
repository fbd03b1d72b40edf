"""The resolution to work at."""

import numpy as np


def working_dpi(grey: np.ndarray, stated: float | None) -> float:
    return stated if stated and stated >= 140 else 300
