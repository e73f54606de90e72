import numpy as np
import pytest

from shark_demog.core.roots import decreasing_root


def test_a_smooth_root_takes_few_steps():
    """Bisection alone would find it too, in over forty."""
    tried = []

    def function(x):
        tried.append(x)
        return 50 - np.exp(x), -np.exp(x)

    root = decreasing_root(function, np.zeros(1), np.full(1, 9.0), np.full(1, 4.5))
    assert root == pytest.approx([np.log(50)], rel=1e-13)
    assert len(tried) < 10
