"""Damaged files end in a valid site or in a clear error, soon and in little memory."""

import os
import random
import tracemalloc

import pytest

from support.fuzz import SAMPLES, outcome

CASES = int(os.environ.get("FUZZ_CASES", 60))  # for each kind of file
MOST_MEMORY = 50e6  # bytes, for files of a few hundred


@pytest.mark.parametrize("name", SAMPLES)
def test_any_damage_gives_a_valid_site_or_a_clear_error(tmp_path, name):
    chance = random.Random(name)
    assert outcome(tmp_path, name, None) == "read"
    outcomes = [outcome(tmp_path, name, chance) for _ in range(CASES)]
    tracemalloc.start()
    try:
        outcomes += [outcome(tmp_path, name, chance) for _ in range(CASES // 6)]
        assert tracemalloc.get_traced_memory()[1] < MOST_MEMORY
    finally:
        tracemalloc.stop()
    assert outcomes.count("refused") > CASES // 6
