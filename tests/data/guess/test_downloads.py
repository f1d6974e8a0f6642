"""Imitations of what publishers, programs and instruments write, filled with known numbers."""

import pytest

from tests.data.imitations.economic import ECONOMIC
from tests.data.imitations.laboratory import LABORATORY
from tests.data.imitations.programs import PROGRAMS
from tests.data.imitations.spreadsheets import SPREADSHEETS
from tests.data.imitations.trading import TRADING

SPECIMENS = ECONOMIC | TRADING | LABORATORY | PROGRAMS | SPREADSHEETS


@pytest.mark.parametrize("n", [8, 60])
@pytest.mark.parametrize("name", SPECIMENS)
def test_the_numbers_written_are_read_back(name, n):
    SPECIMENS[name].check(n)
