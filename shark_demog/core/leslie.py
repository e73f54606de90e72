"""The Leslie matrix for a census just before breeding: its classes are ages 1 to the oldest."""

import numpy as np

from shark_demog.core.arrays import Array, quietly


@quietly
def dominant_eigenvalue(survival: Array, fecundity: Array, plus_group: int | None = None) -> float:
    """λ of one life history, from e^(−M) and m by age from 0. It checks the Euler-Lotka root.

    `plus_group` is the age of the class whose survivors stay in it, if there is one.
    Each class is counted in units of its survivorship, discounted at a rough λ. That changes no
    eigenvalue, and keeps the matrix of a long life with heavy mortality well conditioned.
    """
    # Classes past the last breeding age add only eigenvalues of zero.
    ages = np.arange(1, np.flatnonzero(fecundity).max() + 1)
    log_maternity = np.cumsum(np.log(survival[ages - 1])) + np.log(fecundity[ages])
    rough = (log_maternity / ages).max()
    stays = survival[ages[-1]] if ages[-1] == plus_group else 0
    rough = max(rough, np.log(stays))
    matrix = np.eye(len(ages), k=-1)
    matrix[0] = np.exp(log_maternity - rough * ages)
    matrix[-1, -1] += stays * np.exp(-rough)
    return float(np.exp(rough) * np.linalg.eigvals(matrix).real.max())
