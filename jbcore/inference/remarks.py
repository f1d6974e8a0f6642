"""What is said about a whole request while it is carried out."""

from dataclasses import dataclass, field


@dataclass
class Remarks:
    """Notes say what was done, and warnings what the user should check."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
