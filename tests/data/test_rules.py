"""Every rule of the reader has a reason, and a specimen that is misread without it."""

from functools import partial

import pytest

from jbcore.data import DataError, reader
from jbcore.data.rules import RULES
from tests.data.guess.specimens import CASES, SHOWN_BY_IMITATION
from tests.data.guess.test_downloads import SPECIMENS

BY_NAME = {rule.__name__.lstrip("_"): rule for rule in RULES}


@pytest.fixture(autouse=True)
def _read_in_this_process(monkeypatch):
    """A worker process would not see that a rule is switched off."""
    monkeypatch.setattr(reader, "_contents", lambda work, data: work())


def never(*arguments, **keywords):
    return False


@pytest.mark.parametrize("name", CASES)
def test_a_specimen_is_read_as_it_was_meant(name):
    assert name.partition(":")[0] in BY_NAME
    CASES[name].check()


@pytest.mark.parametrize("name", BY_NAME)
def test_a_specimen_is_misread_without_its_rule(name, monkeypatch):
    rule = BY_NAME[name]
    assert rule.__doc__
    imitation = SHOWN_BY_IMITATION.get(name)
    check = partial(SPECIMENS[imitation].check, 8) if imitation else CASES[name].check
    check()
    # The code is swapped, and not the module's name for it, since tables hold rules too.
    monkeypatch.setattr(rule, "__code__", never.__code__)
    with pytest.raises((AssertionError, DataError)):
        check()


def test_no_two_rules_share_a_name():
    assert len(BY_NAME) == len(RULES)
