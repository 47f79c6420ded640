"""What the tuned libraries that run beside SciPy have in common.

Each is a module with `KERNELS`. A kernel takes the variables of a benchmark, does its set-up, and
returns what is to be timed.
"""

import ctypes
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

THREADS = 2

Names = dict[str, Any]


class Entrant(NamedTuple):
    call: Callable[[], Any]
    """Allocates its result, and frees it when that is dropped."""

    export: Callable[[Any], Any] = lambda result: result
    """The result as NumPy or SciPy holds it, to check it outside the timing."""


Kernels = dict[str, Callable[[Names], Entrant]]


def address(array: np.ndarray) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)
