"""Eigen with OpenMP, from eigen.cpp, which is compiled with the headers that the build found."""

import ctypes
import os
import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

from .common import Entrant, Kernels, Names, address


def compiled() -> ctypes.CDLL:
    source = Path(__file__).with_suffix(".cpp")
    build = source.parents[2] / "build"
    binary = build / "eigen-rival.so"
    if not binary.exists() or binary.stat().st_mtime < source.stat().st_mtime:
        cache = (build / "addon" / "CMakeCache.txt").read_text()
        headers = re.findall(r"^eigen_INCLUDE_DIR:PATH=(.*)$", cache, re.MULTILINE)[0]
        flags = ["-std=c++17", "-O3", "-DNDEBUG", "-march=native", "-fopenmp", "-shared", "-fPIC"]
        compiler = os.environ.get("CXX", "c++")
        subprocess.run([compiler, *flags, "-isystem", headers, source, "-o", binary], check=True)
    return ctypes.CDLL(str(binary))


eigen = compiled()


class Arrays(ctypes.Structure):
    _fields_ = [
        *((name, ctypes.c_int) for name in ("rows", "cols", "entries")),
        *((name, ctypes.c_void_p) for name in ("pointers", "indices", "values")),
    ]


def operand(a: Any) -> Any:
    structure = a.coords if a.format == "coo" else (a.indptr, a.indices)
    return ctypes.pointer(Arrays(*a.shape, a.nnz, *map(address, (*structure, a.data))))


class Owned:
    def __init__(self, make: Any, free: Callable[[Any], None], *operands: Any) -> None:
        make.restype = ctypes.c_void_p
        self.value, self.free = ctypes.c_void_p(make(*operands)), free

    def __del__(self) -> None:
        self.free(self.value)


def export(result: Owned) -> Any:
    a = Arrays()
    eigen.describe(result.value, ctypes.byref(a))

    def copied(start: int, count: int, dtype: Any) -> np.ndarray:
        return np.frombuffer(ctypes.string_at(start, count * dtype().itemsize), dtype).copy()

    data, indices = copied(a.values, a.entries, np.float64), copied(a.indices, a.entries, np.int32)
    return sp.csr_array((data, indices, copied(a.pointers, a.rows + 1, np.int32)), (a.rows, a.cols))


def sparse_result(function: Any, *matrices: Any) -> Entrant:
    operands = [operand(a) for a in matrices]
    return Entrant(lambda: Owned(function, eigen.free_rows, *operands), export)


def dense_result(function: Any, matrix: Any, x: np.ndarray, axis: int = 0) -> Entrant:
    a = operand(matrix)

    def call() -> np.ndarray:
        y = np.empty((matrix.shape[axis], *x.shape[1:]), x.dtype)
        function(a, address(x), address(y), *x.shape[1:])
        return y

    return Entrant(call)


def from_coo(names: Names) -> Entrant:
    c = operand(names["C"])
    triplets = Owned(eigen.make_triplets, eigen.free_triplets, c)
    return Entrant(lambda: Owned(eigen.from_triplets, eigen.free_rows, c, triplets.value), export)


def read_all(values: np.ndarray) -> None:
    eigen.read_all(address(values), ctypes.c_long(values.size))


KERNELS: Kernels = {
    "matvec": lambda n: dense_result(eigen.matvec, n["A"], n["x"]),
    "rmatvec": lambda n: dense_result(eigen.rmatvec, n["A"], n["x"], axis=1),
    "dense product": lambda n: dense_result(
        getattr(eigen, f"{n['A'].format}_times_block"), n["A"], n["X"]
    ),
    "unsorted product": lambda n: sparse_result(eigen.product, n["A"], n["A"]),
    "sorted product": lambda n: sparse_result(eigen.product, n["A"], n["A"]),
    "to CSC": lambda n: sparse_result(eigen.transposed, n["A"])._replace(
        export=lambda t: export(t).T
    ),
    "from COO": from_coo,
    "add": lambda n: sparse_result(eigen.add, n["A"], n["B"]),
    "multiply": lambda n: sparse_result(eigen.multiply, n["A"], n["B"]),
    "column sums": lambda n: dense_result(eigen.rmatvec, n["A"], np.ones(n["A"].shape[0]), axis=1),
}
