"""The queues that jobs wait in. Each has slots of its own, so small work never waits for large.

A few bytes can stand for much work, so a job's size cannot be trusted. A job starts in the first
lane that its size fits, and moves on when it outgrows that.
"""

import math
from dataclasses import dataclass

MEGABYTE = 1024**2


@dataclass(frozen=True, eq=False)
class Lane:
    """`slots` jobs run at once. One that passes `size`, `seconds` or `memory` goes to `then`."""

    slots: int
    low_priority: bool = False  # So that pages come first when the cores are all busy.
    most_waiting: float = math.inf
    size: float = math.inf
    seconds: float = math.inf
    memory: float = math.inf
    then: "Lane | None" = None

    def fitting(self, size: int, seconds: float = 0, memory: int = 0) -> "Lane":
        """This lane, or the first after it that has room for such a job."""
        if self.then is None:
            return self
        fits = size <= self.size and seconds <= self.seconds and memory <= self.memory
        return self if fits else self.then.fitting(size, seconds, memory)


# A visitor's reads and analyses.
LARGE = Lane(slots=2, low_priority=True)
MEDIUM = Lane(slots=1, size=32 * MEGABYTE, seconds=5, memory=512 * MEGABYTE, then=LARGE)
SMALL = Lane(slots=1, size=MEGABYTE, seconds=1, memory=512 * MEGABYTE, then=MEDIUM)

SIMULATIONS = Lane(slots=2, low_priority=True, most_waiting=40)  # A class can press Run at once.

# The files that a script or a command reads for its own user.
OWN_FILES = Lane(slots=2)
