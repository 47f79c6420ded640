"""Writes test/ops/scipy-reference.json: what SciPy 1.17 stores, which a dense model cannot say.

Run it with SciPy installed. Each case names an operation that scipy-reference.test.js repeats.
"""

import json
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy
import scipy.sparse as sp

# Canonical, with a stored zero each, and with a pair that cancels in the sum.
A = sp.csr_array(([1.0, 0, 2, 3, -4, 5, 6], [0, 1, 3, 1, 0, 4, 5], [0, 3, 4, 4, 7]), shape=(4, 6))
B = sp.csr_array(([-1.0, 7, 0, 8, 2], [0, 2, 1, 3, 5], [0, 2, 3, 4, 5]), shape=(4, 6))
MESSY = sp.coo_array(([1.0, 2, 0, -2, 5], ([2, 0, 1, 0, 2], [1, 3, 0, 3, 1])), shape=(3, 4))
COMPLEX = sp.csr_array([[0.3 + 0.4j, 0, -2.5 + 1.5j, 1e-3 - 2e-3j]])
UNARY = "sqrt sin tan sinh tanh arcsin arctan arcsinh arctanh expm1 log1p rint sign"

CASES: dict[str, Callable[[], Any]] = {
    "toCsc": A.tocsc,
    "toCoo": A.tocoo,
    "toDia": A.todia,
    "toBsr": lambda: A.tobsr((2, 3)).sorted_indices(),
    "toLil": A.tolil,
    "bsrToCsr": lambda: A.tobsr((2, 3)).sorted_indices().tocsr(),
    "bsrTranspose": lambda: A.tobsr((2, 3)).sorted_indices().T,
    "diaToCsr": lambda: A.todia().tocsr(),
    "messyToCsr": MESSY.tocsr,
    "messyScaled": lambda: MESSY * 2,
    "messyAbs": lambda: abs(MESSY.copy()),
    "add": lambda: A + B,
    "multiply": lambda: A * B,
    "maximum": lambda: A.maximum(B),
    "greater": lambda: A > B,
    "equal": lambda: A == B,
    "greaterThanScalar": lambda: A > 2,
    "matmul": lambda: (A @ B.T).sorted_indices(),
    "diaMatmul": lambda: A.todia() @ B.T.todia(),
    "selectRows": lambda: A[[3, 0, 0]],
    "sliceColumns": lambda: A[:, 1::2],
    "reshape": lambda: A.reshape((3, 8), order="F"),
    "tril": lambda: sp.tril(A, 1, format="csr"),
    "kron": lambda: sp.kron(A, B, format="csr"),
    "hstack": lambda: sp.hstack([A, B], format="csr"),
    "diags": lambda: sp.diags_array([[1.0, 2, 3], [4.0, 5]], offsets=[-1, 2], shape=(4, 4)),
    "eye": lambda: sp.eye_array(4, 5, k=1),
    **{f"complex {name}": getattr(COMPLEX, name) for name in UNARY.split()},
    "complex power": lambda: COMPLEX.power(1.5),
}


def flat(array: Any) -> list[Any]:
    values = np.ascontiguousarray(array).ravel()
    return (values.view(np.float64) if values.dtype.kind == "c" else values * 1).tolist()


def layout(array: Any) -> dict[str, Any]:
    facts = {"format": array.format, "shape": array.shape, "nnz": int(array.nnz)}
    if array.format == "lil":
        return {**facts, "rows": array.rows.tolist(), "data": array.data.tolist()}
    parts = ("indptr", "indices", "row", "col", "offsets", "data")
    return {**facts, **{name: flat(getattr(array, name)) for name in parts if hasattr(array, name)}}


def main() -> None:
    warnings.simplefilter("ignore", sp.SparseEfficiencyWarning)
    inputs = {"A": A, "B": B, "MESSY": MESSY, "COMPLEX": COMPLEX}
    reference = {
        "scipy": scipy.__version__,
        "inputs": {name: layout(array) for name, array in inputs.items()},
        "results": {name: layout(make()) for name, make in CASES.items()},
    }
    target = Path(__file__).parent.parent / "test" / "ops" / "scipy-reference.json"
    target.write_text(json.dumps(reference) + "\n")


if __name__ == "__main__":
    main()
