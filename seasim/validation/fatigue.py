"""Fatigue of a record, by rainflow counting (ASTM E1049) and Miner's rule."""

import numpy as np

from seasim.arrays import Array


def equivalent_range(values: Array, duration: float, slope: float) -> float:
    """The range that, once a second, does the record's damage on an S-N curve of that `slope`."""
    import rainflow

    # Only the turning points count, and finding them here spares the library most of the record.
    values = values[np.append(True, values[1:] != values[:-1])]
    if values.size < 2:
        return 0.0
    rising = values[1:] > values[:-1]
    turns = values[np.concatenate([[True], rising[1:] != rising[:-1], [True]])]
    size = float(np.ptp(turns))
    cycles = rainflow.extract_cycles(turns.tolist()) if turns.size > 2 else [(size, 0, 0.5)]
    damage = sum(cycle[2] * (cycle[0] / size) ** slope for cycle in cycles)
    return size * float(damage / duration) ** (1 / slope)
