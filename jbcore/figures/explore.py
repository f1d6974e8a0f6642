"""The figures of the Explore pages. Each returns a Plotly figure, which a notebook can show."""

from jbcore.explore.critical.figures import quantile_figure, residual_figure
from jbcore.explore.deviations.figures.curves import deviation_figure, tail_ratio_figure
from jbcore.explore.deviations.figures.rejection import rejection_figure
from jbcore.explore.deviations.figures.sweep import sweep_figure
from jbcore.explore.lm_vs_alm.figures import plane_figure, size_error_figure
from jbcore.explore.surface.figures.maps import map_figure
from jbcore.explore.surface.figures.relief import surface_figure
from jbcore.explore.surface.figures.slices import slice_figures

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
