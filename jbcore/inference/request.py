"""What to test in a table. The page, the command and the library all say it this way."""

from collections.abc import Sequence
from dataclasses import dataclass

from jbcore.core.checks import whole_number
from jbcore.core.formatting import quoted
from jbcore.data import TRANSFORMS, DataError
from jbcore.data.sample import SUCCESSIVE

_NAME_LISTS = ("columns", "group_by", "regressors", "factors", "where")


@dataclass(frozen=True, kw_only=True)
class Request:
    """Each field does what the flag of its name does in `jbcore test`.

    One name will do for a list of them. Without `columns`, every numeric column is tested that has
    no other part to play.

    Raises
    ------
    DataError
        For a combination that makes no sense.
    """

    columns: Sequence[str] | None = None
    transform: str = "none"
    minus: str | None = None
    where: Sequence[str] = ()
    counts: str | None = None
    by_row: bool = False
    group_by: Sequence[str] = ()
    pool: bool = False
    factors: Sequence[str] = ()
    additive: bool = False
    regressors: Sequence[str] = ()
    raw_regressors: bool = False
    replications: int | None = None
    seed: int | None = None
    series: bool = False
    order: int | None = None

    def __post_init__(self) -> None:
        for field in _NAME_LISTS:
            if (given := getattr(self, field)) is not None or field != "columns":
                names = [given] if isinstance(given, str) else () if given is None else given
                object.__setattr__(self, field, tuple(dict.fromkeys(map(str, names))))
        for field, least in {"replications": 19, "seed": 0, "order": 0}.items():
            if (given := getattr(self, field)) is not None:
                object.__setattr__(self, field, whole_number(given, field, least))
        if self.transform not in TRANSFORMS:
            raise DataError(
                f"There is no transform {quoted(str(self.transform))}; "
                f"choose from {', '.join(TRANSFORMS)}."
            )
        for senseless, why in self._conflicts():
            if senseless:
                raise DataError(why)

    @property
    def has_model(self) -> bool:
        return bool(self.factors or self.regressors)

    def _conflicts(self) -> list[tuple[bool, str]]:
        model, counted = self.has_model, self.counts is not None
        simulated = (model and not self.series) or self.pool
        across_columns = model or counted or bool(self.group_by) or self.minus is not None
        return [
            (
                self.order is not None and not self.series,
                "An order needs a time series (--series).",
            ),
            (self.additive and not model, "Only factors can be additive: name them with --factor."),
            (
                self.raw_regressors and not self.regressors,
                "There are no regressors to leave untransformed: name them with --regressor.",
            ),
            (
                (self.replications is not None or self.seed is not None) and not simulated,
                "Replications and a seed are for a simulated p-value: they need --regressor, "
                "--factor or --pool, without --series.",
            ),
            (
                self.pool and model,
                "Pooling and a model cannot be combined: each removes the group means in its own "
                "way. Use the model where spreads are equal, and pooling where they are not.",
            ),
            (
                self.pool and self.series,
                "Time series cannot be pooled. Test each one by itself.",
            ),
            (
                counted and (self.series or self.transform in SUCCESSIVE),
                "A frequency table has no order in time, so it has no differences, returns or "
                "series test.",
            ),
            (
                self.by_row and across_columns,
                "With one sample in each row, no column is left for groups, pairs, counts or a "
                "model.",
            ),
        ]
