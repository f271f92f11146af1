import numpy as np
import pytest

from plagcheck.engine.align import chains
from plagcheck.engine.align.seeds import Stretches


@pytest.mark.parametrize("seed", range(20))
def test_the_quick_look_gives_up_only_where_no_chain_is_worth_enough(seed, monkeypatch):
    monkeypatch.setattr(chains, "_CHANCE_LINKS", 81)
    rng = np.random.default_rng(seed)
    here = np.sort(rng.integers(0, 300, 80))
    stretches = Stretches(here, here + rng.integers(0, 200, 80), rng.integers(1, 4, 80))
    given = stretches, rng.uniform(1, 7, 80), np.arange(305.0)
    best = max(chains._best_chains(*given)[0])
    assert not chains._cannot_reach(best - 1e-6, *given)
    assert chains._cannot_reach(best + 1e-6, *given)
