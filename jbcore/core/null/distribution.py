"""`pjb` and `qjb`: the distribution and quantile functions of LM and ALM under normality."""

import math
from collections.abc import Callable
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from jbcore.core.arrays import Floats
from jbcore.core.null.curve import Curve, curve_for
from jbcore.core.null.tables import active_tables
from jbcore.core.statistic import MIN_SIZE, checked_method

_AS_GOOD_AS_INFINITE = 1e30


@overload
def pjb(
    q: float, n: float = ..., method: str = ..., *, lower_tail: bool = ..., log_p: bool = ...
) -> float: ...
@overload
def pjb(
    q: ArrayLike,
    n: ArrayLike = ...,
    method: str = ...,
    *,
    lower_tail: bool = ...,
    log_p: bool = ...,
) -> Floats: ...
def pjb(
    q: ArrayLike,
    n: ArrayLike = math.inf,
    method: str = "LM",
    *,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Floats | float:
    """The distribution function of the Jarque-Bera statistic in normal samples.

    Parameters
    ----------
    q
        Values of the statistic. NaN gives NaN.
    n
        Sample sizes, whole and at least 4, broadcast against `q`. Infinity gives χ²(2).
    method
        "LM" or "ALM".
    lower_tail
        Give P(statistic ≤ q). A p-value is the upper tail, so it needs `lower_tail=False`.
    log_p
        Give the natural logarithm, which stays finite where the probability underflows.

    Returns
    -------
    float or ndarray
        The probabilities, in the shape to which `q` and `n` broadcast.

    Examples
    --------
    >>> from jbcore import pjb
    >>> round(float(pjb(1.9333, 100, lower_tail=False)), 4)
    0.2917
    """
    depth = _by_size(_numbers(q, "q"), n, method, Curve.depth, lambda q: np.maximum(q, 0) / 2)
    if lower_tail:
        result = _log_complement(depth) if log_p else -np.expm1(-depth)
    else:
        result = 0.0 - depth if log_p else np.exp(-depth)
    return np.asarray(result)[()]


@overload
def qjb(
    p: float, n: float = ..., method: str = ..., *, lower_tail: bool = ..., log_p: bool = ...
) -> float: ...
@overload
def qjb(
    p: ArrayLike,
    n: ArrayLike = ...,
    method: str = ...,
    *,
    lower_tail: bool = ...,
    log_p: bool = ...,
) -> Floats: ...
def qjb(
    p: ArrayLike,
    n: ArrayLike = math.inf,
    method: str = "LM",
    *,
    lower_tail: bool = True,
    log_p: bool = False,
) -> Floats | float:
    """The quantile function of the Jarque-Bera statistic in normal samples: the inverse of `pjb`.

    Parameters
    ----------
    p
        Probabilities. 0 and 1 give the ends of the statistic's range, which is bounded at finite N.
    n
        Sample sizes, whole and at least 4, broadcast against `p`. Infinity gives χ²(2).
    method
        "LM" or "ALM".
    lower_tail
        Take `p` as P(statistic ≤ q). A level is an upper tail, so it needs `lower_tail=False`.
    log_p
        Take `p` as the natural logarithm of the probability.

    Returns
    -------
    float or ndarray
        The quantiles, in the shape to which `p` and `n` broadcast.

    Examples
    --------
    >>> from jbcore import qjb
    >>> round(float(qjb(0.05, 100, lower_tail=False)), 2)  # The 5% critical value.
    5.43
    """
    given = _numbers(p, "p")
    if log_p and np.any(given > 0):
        raise ValueError(f"With log_p=True, p must be at most 0, not {given[given > 0][0]:g}.")
    if not log_p and np.any(outside := (given < 0) | (given > 1)):
        raise ValueError(f"p must lie between 0 and 1, not {given[outside][0]:g}.")
    with np.errstate(divide="ignore"):
        if lower_tail:
            log_upper = _log_complement(-given) if log_p else np.log1p(-given)
        else:
            log_upper = given if log_p else np.log(given)
    return _by_size(0.0 - log_upper, n, method, Curve.quantile, lambda depth: 2 * depth)[()]


def _log_complement(depth: Floats) -> Floats:
    """log(1 - exp(-depth)), accurate at both ends."""
    with np.errstate(divide="ignore"):
        return np.where(depth < math.log(2), np.log(-np.expm1(-depth)), np.log1p(-np.exp(-depth)))


def _numbers(values: ArrayLike, name: str) -> Floats:
    array = np.asarray(values)
    if array.dtype.kind in "iufO" and values is not None:
        try:
            return array.astype(np.float64, copy=False)
        except OverflowError:
            raise ValueError(f"{name} is too large for a floating-point number.") from None
        except (TypeError, ValueError):
            pass
    raise ValueError(f"{name} must be a real number or an array of them, not {values!r:.60}.")


def _by_size(
    values: Floats,
    n: ArrayLike,
    method: str,
    finite: Callable[[Curve, Floats], Floats],
    limit: Callable[[Floats], Floats],
) -> Floats:
    """Apply each sample size's curve to the values that are broadcast against it."""
    checked = checked_method(method)

    def apply(size: float, part: Floats) -> Floats:
        if size > _AS_GOOD_AS_INFINITE:
            return np.asarray(limit(part))
        return np.asarray(finite(curve_for(active_tables(), size, checked), part))

    if type(n) is int and MIN_SIZE <= n <= _AS_GOOD_AS_INFINITE:  # The usual call, kept cheap.
        return apply(float(n), values)
    sizes = _numbers(n, "n")
    bad = ~((sizes >= MIN_SIZE) & (sizes == np.floor(sizes)))
    if bad.any():
        raise ValueError(
            f"n must be a whole number of at least {MIN_SIZE}, or infinity, not {sizes[bad][0]:g}."
        )
    if sizes.ndim == 0:
        return apply(float(sizes), values)
    distinct, groups = np.unique(sizes, return_inverse=True)
    values, groups = np.broadcast_arrays(values, groups.reshape(sizes.shape))
    # NumPy sorts narrow integers in linear time.
    flat, labels = values.ravel(), groups.ravel().astype(np.min_scalar_type(distinct.size))
    order = np.argsort(labels, kind="stable")
    ends = np.cumsum(np.bincount(labels, minlength=distinct.size))
    result = np.empty(flat.size)
    for size, members in zip(distinct, np.split(order, ends)[:-1], strict=True):
        result[members] = apply(float(size), flat[members])
    return result.reshape(values.shape)
