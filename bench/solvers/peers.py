"""Measures one library on one system, and prints JSON. The counterpart of ours.ts.

python peers.py write FOLDER           saves the generated systems there
python peers.py dgemm                  OpenBLAS's GFlop/s at order 1,000
python peers.py modes STIFFNESS MASS   the ten lowest, by SciPy
python peers.py LIBRARY FILE KIND JOB  KIND: definite, symmetric or general. JOB: once or again
"""

import ctypes
import json
import pathlib
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import eigsh

SIDES = 200


class Pardiso:
    """With MKL's default settings, and without the copies that pypardiso makes at each call."""

    def __init__(self, a: sp.csr_array, kind: str) -> None:
        import pypardiso

        self.pardiso = pypardiso.ps._mkl_pardiso
        self.kind = {"definite": 2, "symmetric": -2, "general": 11}[kind]
        if kind != "general":
            # It takes the upper triangle, with every diagonal entry stored.
            upper, k = sp.triu(a, format="coo"), np.arange(a.shape[0])
            cells = (np.append(upper.row, k), np.append(upper.col, k))
            a = sp.csr_array((np.append(upper.data, 0 * k), cells))
        self.arrays = (a.data, (a.indptr + 1).astype(np.int32), (a.indices + 1).astype(np.int32))
        self.state, self.settings = np.zeros(64, np.int64), np.zeros(64, np.int32)

    def run(self, phase: int, b: np.ndarray) -> np.ndarray:
        def pointer(array: np.ndarray) -> Any:
            return array.ctypes.data_as(ctypes.c_void_p)

        n, x, error = len(self.arrays[1]) - 1, np.empty_like(b), np.zeros(1, np.int32)
        numbers = [np.int32([v]) for v in (1, 1, self.kind, phase, n)]
        middle = [np.int32([0]), np.int32([max(1, b.size // n)]), self.settings, np.int32([0])]
        self.pardiso.argtypes = None
        self.pardiso(*map(pointer, [self.state, *numbers, *self.arrays, *middle, b, x, error]))
        if error[0] != 0:
            raise RuntimeError(f"PARDISO failed with {error[0]}")
        return x

    def factorize(self) -> None:
        self.run(12, np.zeros(1))

    def refactor(self) -> None:
        self.run(22, np.zeros(1))

    def solver(self, b: np.ndarray) -> Callable[[], Any]:
        return lambda: self.run(33, b)

    def free(self) -> None:
        self.run(-1, np.zeros(1))


class SuiteSparse:
    def __init__(self, name: str, a: sp.csr_array) -> None:
        import kvxopt
        from kvxopt import cholmod, klu, umfpack

        self.name, self.dense = name, kvxopt.matrix
        self.library = {"CHOLMOD": cholmod, "UMFPACK": umfpack, "KLU": klu}[name]
        if name == "CHOLMOD":
            cholmod.options["supernodal"] = 1
        entries = (sp.tril(a) if name == "CHOLMOD" else a).tocsc().tocoo()
        rows, cols = (self.dense(v.astype(np.int64)) for v in entries.coords)
        self.a = kvxopt.spmatrix(self.dense(entries.data), rows, cols, a.shape)

    def factorize(self) -> None:
        self.symbolic, self.numeric = self.library.symbolic(self.a), None
        self.refactor()

    def refactor(self) -> None:
        self.numeric = self.library.numeric(self.a, self.symbolic)

    def solver(self, b: np.ndarray) -> Callable[[], Any]:
        given = self.dense(b)
        factors = {
            "CHOLMOD": lambda: [self.symbolic],
            "UMFPACK": lambda: [self.a, self.numeric],
            "KLU": lambda: [self.a, self.symbolic, self.numeric],
        }[self.name]

        def solve() -> Any:
            x = +given
            self.library.solve(*factors(), x)
            return x

        return solve

    def free(self) -> None:
        self.symbolic = self.numeric = None


def median_seconds(work: Callable[[], Any], after: Callable[[], Any] = lambda: None) -> float:
    """Of three calls, or as many as fit half a second. One, if it takes over five seconds."""
    samples: list[float] = []
    while (len(samples) < 3 or sum(samples) < 0.5) and sum(samples) < 5:
        start = time.perf_counter()
        work()
        samples.append(time.perf_counter() - start)
        after()
    return statistics.median(samples)


def megabytes(field: str) -> float:
    return int(pathlib.Path("/proc/self/status").read_text().split(field)[1].split()[0]) / 1024


def measure(name: str, file: str, kind: str, job: str) -> dict[str, float]:
    a = sp.csr_array(sp.load_npz(file))
    peer = Pardiso(a, kind) if name == "PARDISO" else SuiteSparse(name, a)
    b = np.cos(np.arange(a.shape[0]))
    solve = peer.solver(b)
    pathlib.Path("/proc/self/clear_refs").write_text("5")
    before = megabytes("VmRSS:")
    peer.factorize()
    x = np.ravel(solve())
    peak = megabytes("VmHWM:") - before
    if job == "again":
        many = peer.solver(np.cos(np.arange(SIDES * len(b))).reshape(SIDES, -1).T)
        works = {"refactor": peer.refactor, "solve": solve, "many": many}
        return {key: median_seconds(work) for key, work in works.items()}
    peer.free()
    seconds = median_seconds(lambda: (peer.factorize(), solve()), peer.free)
    error = np.abs(a @ x - b).max() / (abs(a).sum(axis=1).max() * np.abs(x).max())
    return {"seconds": seconds, "peak": peak, "error": error}


def main() -> Any:
    match sys.argv[1:]:
        case ["write", folder]:
            from problems import PROBLEMS, beam_mass

            for name, make in (PROBLEMS | {"mass": beam_mass}).items():
                if not (file := pathlib.Path(folder, f"{name}.npz")).exists():
                    sp.save_npz(file, sp.csr_array(make()), compressed=False)
            return list(PROBLEMS)
        case ["modes", *files]:
            stiffness, mass = (sp.load_npz(file).tocsc() for file in files)
            start = time.perf_counter()
            values = eigsh(stiffness, 10, mass, sigma=0, rng=0)[0]
            return {"seconds": time.perf_counter() - start, "values": sorted(values)}
        case ["dgemm"]:
            a, b, c = np.ones((3, 1000, 1000))
            return 2 / median_seconds(lambda: np.matmul(a, b, out=c))
        case [name, file, kind, job]:
            return measure(name, file, kind, job)
        case unknown:
            raise ValueError(f"Unknown arguments {unknown}")


if __name__ == "__main__":
    print(json.dumps(main()))
