"""The figures of the Explore pages. Each returns a Plotly figure, which a notebook can show."""

from jbcore.figures.explore.deviations import deviation_figure, tail_ratio_figure
from jbcore.figures.explore.plane import plane_figure
from jbcore.figures.explore.quantiles import quantile_figure, residual_figure
from jbcore.figures.explore.rejection import rejection_figure, size_error_figure
from jbcore.figures.explore.slices import slice_figures
from jbcore.figures.explore.surface import map_figure, surface_figure
from jbcore.figures.explore.sweep import sweep_figure

__all__ = [
    "deviation_figure",
    "map_figure",
    "plane_figure",
    "quantile_figure",
    "rejection_figure",
    "residual_figure",
    "size_error_figure",
    "slice_figures",
    "surface_figure",
    "sweep_figure",
    "tail_ratio_figure",
]
