"""Exactly what was tested, as fields and in words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from jbcore.core.console import printable
from jbcore.core.formatting import listed, quoted, quoted_list

_TRANSFORMED = {
    "none": "",
    "log": "the logarithm of ",
    "sqrt": "the square root of ",
    "differences": "the differences of ",
    "returns": "the returns of ",
    "log-returns": "the log returns of ",
}


@dataclass(frozen=True)
class Subject:
    """`groups` pairs each grouping column with this sample's label in it.

    With `by_row`, `column` is the row's label. With `pool`, `pooled_by` names the grouping
    columns, and `columns` the pooled columns or rows if there are several.
    """

    column: str
    transform: str = "none"
    minus: str | None = None
    where: tuple[str, ...] = ()
    counts: str | None = None
    by_row: bool = False
    groups: tuple[tuple[str, str], ...] = ()
    pool: bool = False
    pooled_by: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    not_pooled: tuple[str, ...] = ()
    factors: tuple[str, ...] = ()
    additive: bool = False
    regressors: tuple[str, ...] = ()
    raw_regressors: bool = False
    order: int | None = None  # Of the autoregression, once one is fitted.
    among_columns: bool = False  # Whether other columns are tested in the same groups.

    @property
    def group_by(self) -> str | None:
        return ", ".join(column for column, _ in self.groups) or None

    @property
    def group(self) -> str | None:
        return ", ".join(label for _, label in self.groups) or None

    @property
    def has_model(self) -> bool:
        return bool(self.factors or self.regressors)

    @property
    def used_columns(self) -> tuple[str, ...]:
        """The table's columns whose numbers went into it. A row's sample names none."""
        tested = () if self.by_row else self.columns or (self.column,)
        return *tested, *filter(None, (self.minus, self.counts)), *self.regressors

    @property
    def name(self) -> str:
        """What sets it apart from the others in a comparison."""
        if self.group is None:
            return self.column
        return f"{self.column}: {self.group}" if self.among_columns else self.group

    @property
    def kind(self) -> str:
        """What each tested value is, such as "residual"; "" if it stands in the file."""
        kinds = {
            "shock": self.order is not None,
            "residual": self.has_model,
            "standard score": self.pool,
            "difference": self.minus is not None,
            self.transform.replace("-", " ").removesuffix("s"): self.transform != "none",
        }
        return next((kind for kind, applies in kinds.items() if applies), "")

    @property
    def quantity(self) -> str:
        """For an axis."""
        name = self.column if self.minus is None else f"{self.column:.13} − {self.minus:.13}"
        return f"{name:.29} ({self.kind})" if self.kind else name

    def __str__(self) -> str:
        return printable(self.text)

    @property
    def text(self) -> str:
        return self.described(f"an AR({self.order}) model")

    def described(self, autoregression: str) -> str:
        text = self._modelled(self._values())
        if self.order is not None:
            text = f"the shocks of {autoregression} of {text}"
        if self.counts is not None:
            text += f" with the frequencies in {quoted(self.counts)}"
        conditions = [f"{quoted(column)} is {quoted(label)}" for column, label in self.groups]
        if conditions := [*conditions, *self.where]:
            text += f" where {listed(conditions, 20)}"
        if self.pool:
            parts = [f"each group of {quoted_list(self.pooled_by)}"] if self.pooled_by else []
            parts += ["each row" if self.by_row else "each column"] * bool(self.columns)
            but = f", except {quoted_list(self.not_pooled)}" if self.not_pooled else ""
            text += f" (pooled after standardising {' in '.join(parts)}{but})"
        return text

    def _values(self) -> str:
        how, names = _TRANSFORMED[self.transform], self.columns or (self.column,)
        rows = ("the rows " if len(names) > 1 else "the row ") * self.by_row
        text = f"{how}{rows}{quoted_list(names)}"
        return text if self.minus is None else f"{text} minus {how}{quoted(self.minus)}"

    def _modelled(self, text: str) -> str:
        slopes = quoted_list(self.regressors, 20)
        if self.regressors and self.transform != "none":
            slopes += " (untransformed)" if self.raw_regressors else " (transformed alike)"
        if not self.factors:
            return f"the residuals from regressing {text} on {slopes}" if slopes else text
        factors = (" + " if self.additive else " × ").join(map(quoted, self.factors))
        if not slopes:
            return f"the residuals of an ANOVA of {text} by {factors}"
        return f"the residuals of an ANCOVA of {text} by {factors}, adjusted for {slopes}"


def family_text(subjects: Sequence[Subject]) -> str:
    """What several samples are, in one phrase."""
    first, names = subjects[0], tuple(dict.fromkeys(subject.column for subject in subjects))
    text = replace(first, groups=(), columns=names).described("autoregressions")
    by = " × ".join(quoted(column) for column, _ in first.groups)
    return f"{text}, within each group of {by}" if by else text
