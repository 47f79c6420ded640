"""The Python side of the benchmark: answers one JSON request a line, from bench/peer.ts."""

import importlib
import json
import sys
import time
from typing import Any

import numpy as np
import scipy
import scipy.sparse as sp

Names = dict[str, Any]


def fresh_names() -> Names:
    return {"np": np, "sp": sp, "scipy": scipy}


def digest(result: Any) -> dict[str, Any]:
    """The counterpart of bench/digest.ts."""
    if sp.issparse(result):
        result = result.tocoo()
    if hasattr(result, "coords"):
        coords, values = result.coords, result.data
    else:
        result = np.asarray(result)
        coords = np.ogrid[tuple(slice(length) for length in result.shape)]
        values = result
    place = sum(indices.astype(np.int64) * (3 + 4 * axis) for axis, indices in enumerate(coords))
    terms = values.astype(np.float64) * (1 + place % 11)
    return {"shape": result.shape, "sum": terms.sum(), "scale": np.abs(terms).sum()}


def seconds_per_call(expression: str, calls: int, names: Names) -> float:
    call = eval(f"lambda: {expression}", names)
    start = time.perf_counter()
    for _ in range(calls):
        call()
    return (time.perf_counter() - start) / calls


def has_rival(library: str) -> bool:
    try:
        importlib.import_module(f"rivals.{library}")
    except Exception as error:  # Each library has its own way of not being there.
        print(f"{library} is missing: {error!r}", file=sys.stderr)
        return False
    return True


def enter_rival(library: str, kernel: str, names: Names) -> bool:
    """Sets the library's kernel up as the variable `library`, if it has one."""
    prepare = importlib.import_module(f"rivals.{library}").KERNELS.get(kernel)
    if prepare is not None:
        names[library] = prepare(names)
    return prepare is not None


def main() -> None:
    names = fresh_names()
    for line in sys.stdin:
        match json.loads(line):
            case ["reset"]:
                names, answer = fresh_names(), None
            case ["load", name, path, dtype]:
                names[name], answer = np.fromfile(path, dtype), None
            case ["run", statements]:
                answer = exec(statements, names)
            case ["evaluate", expression]:
                answer = eval(expression, names)
            case ["digest", expression]:
                answer = digest(eval(expression, names))
            case ["time", expression, calls]:
                answer = seconds_per_call(expression, calls, names)
            case ["has", library]:
                answer = has_rival(library)
            case ["enter", library, kernel]:
                answer = enter_rival(library, kernel, names)
            case unknown:
                raise ValueError(f"Unknown request {unknown}")
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
