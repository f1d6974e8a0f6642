"""The Jarque-Bera normality test with true finite-sample p-values."""

from jbcore.core.models.residuals import ResidualResult, jb_test_residuals
from jbcore.core.models.series import SeriesResult, jb_test_series
from jbcore.core.normality import JBResult, jb_test
from jbcore.core.null.critical import CriticalValue, critical_value
from jbcore.core.null.distribution import pjb, qjb
from jbcore.core.null.pvalue import PValue, p_value
from jbcore.core.storage import TableError
from jbcore.simulation.null_run import SimulationResult, simulate
from jbcore.simulation.power_run import PowerResult, simulate_power

__version__ = "0.1.0"

__all__ = [
    "CriticalValue",
    "JBResult",
    "PValue",
    "PowerResult",
    "ResidualResult",
    "SeriesResult",
    "SimulationResult",
    "TableError",
    "critical_value",
    "jb_test",
    "jb_test_residuals",
    "jb_test_series",
    "p_value",
    "pjb",
    "qjb",
    "simulate",
    "simulate_power",
]
