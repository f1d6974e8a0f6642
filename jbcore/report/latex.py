"""A table of critical values for a paper."""

from collections.abc import Sequence

from jbcore.core.formatting import level_text
from jbcore.core.null.critical import critical_value
from jbcore.core.statistic import checked_method
from jbcore.explore.rejection import USUAL_LEVELS


def critical_table_latex(sizes: Sequence[float], levels: Sequence[float], method: str) -> str:
    """Plain LaTeX that needs no package, with the known digits and 10%, 5% and 1% in bold."""

    def row(first: str, cells: list[str]) -> str:
        marked = [
            rf"\textbf{{{cell}}}" if level in USUAL_LEVELS else cell
            for cell, level in zip(cells, levels, strict=True)
        ]
        return " & ".join([first, *marked]) + r" \\"

    def values(n: float) -> list[str]:
        return [str(critical_value(level, n, method)) for level in levels]

    lines = [
        r"\begin{table}",
        r"\centering",
        rf"\caption{{Critical values of the Jarque-Bera {checked_method(method)} statistic in "
        r"normal samples of size $N$, by level. Computed with jbcore.}",
        rf"\begin{{tabular}}{{{'r' * (len(levels) + 1)}}}",
        r"\hline",
        row("$N$", [level_text(level).replace("%", r"\%") for level in levels]),
        r"\hline",
        *(row(f"{n:,}", values(n)) for n in sizes),
        row(r"$\infty$", values(float("inf"))),
        r"\hline",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
