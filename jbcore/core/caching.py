"""Results that a whole class shares."""

import threading
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar, cast

_MOST_KEPT = 16  # One for each sample size of the lesson.

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def computed_once(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Keep the latest results. When a class arrives together, one computes and the rest wait.

    Every visitor gets the same object. So never change it, and never pass a visitor's data.
    """
    cached = cast(Callable[Arguments, Result], lru_cache(_MOST_KEPT)(function))
    lock = threading.Lock()

    @wraps(function)
    def shared(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        with lock:
            return cached(*args, **kwargs)

    return shared
