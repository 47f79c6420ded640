"""Intel MKL through sparse_dot_mkl's handles, which are made outside the timing."""

import ctypes
import os
import sys
from pathlib import Path
from typing import Any

import numpy as np

from .common import THREADS, Entrant, Kernels, Names, address

RUNTIME = str(next(Path(sys.prefix).glob("**/*mkl_rt.*")))
os.environ["MKL_RT"] = RUNTIME

from sparse_dot_mkl import _mkl_interface as interface  # noqa: E402

mkl = ctypes.CDLL(RUNTIME)
mkl.MKL_Set_Num_Threads(THREADS)

PLAIN, TRANSPOSED, ROW_MAJOR = 10, 11, 101
GENERAL = interface.matrix_descr()
ONE, ZERO = ctypes.c_double(1), ctypes.c_double(0)


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(f"MKL returned the status {status}")


class Handle:
    def __init__(self, matrix: Any = None) -> None:
        self.matrix = matrix
        empty = matrix is None
        self.value = (
            interface.sparse_matrix_t() if empty else interface._create_mkl_sparse(matrix)[0]
        )

    def __del__(self) -> None:
        mkl.mkl_sparse_destroy(self.value)

    def export(self) -> Any:
        return interface._export_mkl(self.value, True)


def made(function: Any, *operands: Any) -> Handle:
    result = Handle()
    check(function(*operands, ctypes.byref(result.value)))
    return result


def vector_product(matrix: Any, x: np.ndarray, side: int, inspect: bool = False) -> Entrant:
    a = Handle(matrix)
    if inspect:
        check(mkl.mkl_sparse_set_mv_hint(a.value, side, GENERAL, 100_000))
        check(mkl.mkl_sparse_optimize(a.value))

    def call() -> np.ndarray:
        y = np.empty(matrix.shape[side == TRANSPOSED])
        check(mkl.mkl_sparse_d_mv(side, ONE, a.value, GENERAL, address(x), ZERO, address(y)))
        return y

    return Entrant(call)


def dense_product(names: Names) -> Entrant:
    a, x = Handle(names["A"]), names["X"]
    width, one, zero = x.shape[1], ctypes.c_float(1), ctypes.c_float(0)

    def call() -> np.ndarray:
        y = np.empty((a.matrix.shape[0], width), np.float32)
        operands = (ROW_MAJOR, address(x), width, width, zero, address(y), width)
        check(mkl.mkl_sparse_s_mm(PLAIN, one, a.value, GENERAL, *operands))
        return y

    return Entrant(call)


def square(names: Names, sort: bool) -> Entrant:
    a = Handle(names["A"])

    def call() -> Handle:
        product = made(mkl.mkl_sparse_spmm, PLAIN, a.value, a.value)
        if sort:
            check(mkl.mkl_sparse_order(product.value))
        return product

    return Entrant(call, Handle.export)


def to_csc(names: Names) -> Entrant:
    a = Handle(names["A"])
    return Entrant(
        lambda: made(mkl.mkl_sparse_convert_csr, a.value, TRANSPOSED), lambda t: t.export().T
    )


def from_coo(names: Names) -> Entrant:
    c, a = names["C"], Handle()
    arrays = map(address, (c.row, c.col, c.data))
    check(mkl.mkl_sparse_d_create_coo(ctypes.byref(a.value), 0, *c.shape, c.nnz, *arrays))

    def call() -> Handle:
        rows = made(mkl.mkl_sparse_convert_csr, a.value, PLAIN)
        check(mkl.mkl_sparse_order(rows.value))
        return rows

    return Entrant(call, Handle.export)


def add(names: Names) -> Entrant:
    a, b = Handle(names["A"]), Handle(names["B"])
    return Entrant(lambda: made(mkl.mkl_sparse_d_add, PLAIN, a.value, ONE, b.value), Handle.export)


KERNELS: Kernels = {
    "matvec": lambda n: vector_product(n["A"], n["x"], PLAIN),
    "prepared matvec": lambda n: vector_product(n["A"], n["x"], PLAIN, inspect=True),
    "rmatvec": lambda n: vector_product(n["A"], n["x"], TRANSPOSED),
    "dense product": dense_product,
    "unsorted product": lambda n: square(n, sort=False),
    "sorted product": lambda n: square(n, sort=True),
    "to CSC": to_csc,
    "from COO": from_coo,
    "add": add,
    "column sums": lambda n: vector_product(n["A"], np.ones(n["A"].shape[0]), TRANSPOSED),
}
