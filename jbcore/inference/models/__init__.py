"""The kinds of analysis. A new kind is a module here, and an entry in `MODELS`."""

from jbcore.inference.models.autoregression import Autoregression
from jbcore.inference.models.base import Model
from jbcore.inference.models.garch import Garch
from jbcore.inference.models.linear import LinearModel
from jbcore.inference.models.pooled import PooledGroups
from jbcore.inference.models.repeated import RepeatedMeasures
from jbcore.inference.models.subject_means import SubjectMeans
from jbcore.inference.models.values import Values
from jbcore.inference.request import Request

# The first that applies is taken, so each stands before those that it builds on.
MODELS: tuple[type[Model], ...] = (
    Garch,
    Autoregression,
    PooledGroups,
    SubjectMeans,
    RepeatedMeasures,
    LinearModel,
    Values,
)


def model_for(request: Request) -> Model:
    """The kind of analysis that a request asks for."""
    return next(kind.of(request) for kind in MODELS if kind.applies_to(request))
