"""How kernels are compiled, and the aligned arrays and bit casts that Numba lacks."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit, types
from numba.extending import intrinsic
from numpy.typing import NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
_CACHE_LINE = 64


def _source_digest() -> str:
    """A digest of every file that a kernel takes code or constants from."""
    package = Path(__file__).parents[1]
    files = sorted([*package.glob("kernels/*.py"), *package.glob("simulation/**/*.py")])
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:12]


_SOURCE_DIGEST = _source_digest()


def kernel(function: Function) -> Function:
    """Compile a serial function that releases the GIL, so that threads can run it side by side."""
    # Fused multiply-add is the only liberty taken with floating-point rules.
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
    # Numba notices a change only in a function's own file, but it files its cache under this name.
    function.__qualname__ += f"_{_SOURCE_DIGEST}"
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # Neither the package folder nor the user's cache folder is writable.
        return cast(Function, njit(**options)(function))


@kernel
def scratch(size: int, dtype: Any) -> NDArray[Any]:
    """Zeros that begin on a cache line, so that no SIMD load or store straddles two."""
    room = np.zeros(size + _CACHE_LINE, dtype)
    start = (_CACHE_LINE - np.int64(room.ctypes.data) % _CACHE_LINE) // room.itemsize
    return room[start : start + size]


def _bit_cast(source: Any, target: Any) -> Callable[[Any], Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(target))

    def reinterpret(typing_context: Any, value: Any) -> Any:
        return target(source), generate

    return cast(Callable[[Any], Any], intrinsic(reinterpret))


bits_of_float = _bit_cast(types.float32, types.uint32)
float_of_bits = _bit_cast(types.uint32, types.float32)
