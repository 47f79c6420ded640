"""SuiteSparse:GraphBLAS, with its operands imported outside the timing."""

from collections.abc import Callable
from typing import Any

import graphblas as gb
import numpy as np

from .common import THREADS, Entrant, Kernels, Names

gb.ss.config["nthreads"] = THREADS


def matrix(names: Names, name: str = "A") -> gb.Matrix:
    return gb.io.from_scipy_sparse(names[name])


def sparse_result(expression: Callable[[], Any], how: str = "materialize") -> Entrant:
    """`how="complete"` lets the rows stay unsorted."""
    return Entrant(lambda: expression().new().wait(how), gb.io.to_scipy_sparse)


def into_zeros(zeros: Callable[[], Any], monoid: Any, expression: Callable[[], Any]) -> Entrant:
    """Accumulating into a full result is GraphBLAS's fast path, and counts absent cells as 0."""

    def call() -> Any:
        result = zeros()
        result(monoid) << 0
        result(monoid) << expression()
        return result.wait()

    return Entrant(call, lambda result: result.to_dense(0))


def vector_product(names: Names, transposed: bool = False) -> Entrant:
    a, x = matrix(names), gb.Vector.from_dense(names["x"])
    a = a.T if transposed else a
    return into_zeros(lambda: gb.Vector(float, a.nrows), gb.monoid.plus, lambda: a.mxv(x))


def dense_product(names: Names) -> Entrant:
    a, x = matrix(names), gb.Matrix.from_dense(names["X"])
    return into_zeros(
        lambda: gb.Matrix(np.float32, a.nrows, x.ncols), gb.monoid.plus, lambda: a.mxm(x)
    )


def square(names: Names, how: str) -> Entrant:
    a = matrix(names)
    return sparse_result(lambda: a.mxm(a), how)


def to_csc(names: Names) -> Entrant:
    a = matrix(names)
    return Entrant(lambda: a.T.new().wait(), lambda t: gb.io.to_scipy_sparse(t).T)


def from_coo(names: Names) -> Entrant:
    c = names["C"]
    row, col = c.row.astype(np.uint64), c.col.astype(np.uint64)
    shape = {"nrows": c.shape[0], "ncols": c.shape[1]}
    return Entrant(
        lambda: gb.Matrix.from_coo(row, col, c.data, dup_op=gb.binary.plus, **shape).wait(),
        gb.io.to_scipy_sparse,
    )


def elementwise(names: Names, method: str) -> Entrant:
    combine, b = getattr(matrix(names), method), matrix(names, "B")
    return sparse_result(lambda: combine(b))


def row_selection(names: Names) -> Entrant:
    a, picks = matrix(names), names["picks"].astype(np.uint64)
    return sparse_result(lambda: a[picks, :])


def reduction(a: Any, monoid: Any) -> Entrant:
    return into_zeros(lambda: gb.Vector(float, a.nrows), monoid, lambda: a.reduce_rowwise(monoid))


KERNELS: Kernels = {
    "matvec": vector_product,
    "rmatvec": lambda n: vector_product(n, transposed=True),
    "dense product": dense_product,
    "unsorted product": lambda n: square(n, "complete"),
    "sorted product": lambda n: square(n, "materialize"),
    "to CSC": to_csc,
    "from COO": from_coo,
    "add": lambda n: elementwise(n, "ewise_add"),
    "multiply": lambda n: elementwise(n, "ewise_mult"),
    "row selection": row_selection,
    "column sums": lambda n: reduction(matrix(n).T, gb.monoid.plus),
    "row maxima": lambda n: reduction(matrix(n), gb.monoid.max),
}
