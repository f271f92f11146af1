import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from plagcheck.engine.arrays import stable_order


@given(st.lists(st.sampled_from([0, 1, 2**32, 2**63, 2**64 - 1]), max_size=300))
def test_equal_values_keep_their_order(values):
    order = stable_order(np.array(values, np.uint64))
    assert order.tolist() == sorted(range(len(values)), key=values.__getitem__)
