"""The lowest probability of any smaller catch, whether or not that catch was asked for.

Near collapse an SD grows faster than its ratio, which draws a normal probability back up towards
50%. Each probability's lowest point is sought on levels that depend on the run alone: a fixed grid,
whose steps are halved wherever a probability turns upward or the stock collapses.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from shark_demog.core.arrays import Array
from shark_demog.projection.risk import ROUNDING

# In multiples of the recent catch, or of F at MSY.
GRID = np.r_[np.arange(10) / 5, 2 * 1.25 ** np.arange(100)]
HALVINGS = 14
FLAT = 0.002  # a lowest point is found once it is known within this
REACH = 3  # steps above the highest level that bear on the search below it


class Ceilings(NamedTuple):
    nodes: Array  # levels, rising
    lowest: Array  # by node first: the most that a probability may be above that node

    def at(self, levels: Sequence[float]) -> Array:
        below = np.searchsorted(self.nodes, np.array(levels) * (1 - ROUNDING)) - 1
        found = self.lowest[below]
        found[below < 0] = np.nan
        return found


def sought(table: Callable[[Array], Array], highest: Array) -> Ceilings:
    """The ceilings, which are exact up to each year's `highest` level.

    `table` gives the probabilities of any levels, with the level first and NaN after a collapse.
    """
    nodes = GRID[: np.searchsorted(GRID, highest.max()) + REACH + 1]
    chances = table(nodes)
    for _ in range(HALVINGS):
        near = np.searchsorted(nodes, highest) + REACH - 1
        is_near = np.arange(len(nodes) - 1)[:, np.newaxis] < near
        if not (steps := np.flatnonzero((_unsettled(nodes, chances) & is_near).any(axis=1))).size:
            break
        middles = (nodes[steps] + nodes[steps + 1]) / 2
        nodes = np.insert(nodes, steps + 1, middles)
        chances = np.insert(chances, steps + 1, table(middles), axis=0)
    is_lowest, before, after = _turns(nodes, chances)
    depth = np.maximum(before, after)
    floors = np.where(is_lowest & (depth <= FLAT), np.maximum(chances[1:-1] - depth, 0), np.nan)
    chances[:-2] = np.fmin(chances[:-2], floors)  # which hold from the node before
    return Ceilings(nodes, np.fmin.accumulate(chances))


def _turns(nodes: Array, chances: Array) -> tuple[Array, Array, Array]:
    """Of each inner node: whether it is a lowest point, and the doubt in the step on each side.

    Round its lowest point a curve is convex, so it stays above the line of either step, carried on
    into the other. The step before also counts its own fall, since it is all held at the floor.
    """
    middle, widths = chances[1:-1], np.diff(nodes)[:, np.newaxis, np.newaxis]
    fall, rise, ratio = chances[:-2] - middle, chances[2:] - middle, widths[1:] / widths[:-1]
    before, after = np.minimum(rise / ratio, middle), np.minimum(fall * ratio, middle)
    return (fall >= -ROUNDING) & (rise > ROUNDING), np.maximum(before, fall), after


def _unsettled(nodes: Array, chances: Array) -> Array:
    """By step and year, whether a probability may have a lowest point there, yet to be found."""
    is_lowest, before, after = _turns(nodes, chances)
    lowest = np.fmin.accumulate(chances)[:-1]
    may_hide = (chances[:-1] <= lowest) & (lowest > ROUNDING) & np.isnan(chances[1:])
    may_hide[:-1] |= is_lowest & (before > FLAT)
    may_hide[1:] |= is_lowest & (after > FLAT)
    return may_hide.any(axis=1)
