"""The shares of the members of a pool."""

import pytest

from shark_demog.errors import InputError
from shark_demog.results.pooling import shares


def test_weights_with_no_pool_say_how_to_ask_for_one():
    with pytest.raises(
        InputError, match=r"`weights`: applies only to a pool\. Add `pool=True`, or"
    ):
        shares(2, False, [3, 1])
