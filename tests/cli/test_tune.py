import json

import numpy as np
import pytest

from plagcheck.cli.main import main
from plagcheck.engine.sketch.bands import band_keys
from plagcheck.engine.sketch.minhash import minhash


@pytest.fixture
def tune(capsys):
    def run(*options):
        assert main(["tune", "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_an_error_bound_gives_hoeffdings_length(tune):
    assert tune("--epsilon", "0.05", "--delta", "0.03")["slots"] == 840


def test_the_stated_chance_of_a_miss_is_the_observed_one(tune):
    advice = tune("--threshold", "0.5", "--miss", "0.5")
    missed = []
    for hashes in np.random.default_rng(1).integers(0, 2**64, (1000, 200), np.uint64):
        signatures = np.array([minhash(hashes[:150]), minhash(hashes[50:])])
        left, right = band_keys(signatures, advice["bands"], advice["rows"])
        missed.append(not (left == right).any())
    assert (advice["bands"], advice["rows"]) == (25, 5)
    assert np.mean(missed) == pytest.approx(advice["miss"], abs=0.05)


def test_a_goal_out_of_reach_is_said_to_be_so(capsys):
    assert main(["tune", "--threshold", "0.01"]) == 0
    assert "give more --slots" in capsys.readouterr().out
    assert main(["tune", "--epsilon", "1e-200"]) == 1
