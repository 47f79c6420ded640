"""Writes the .npz files in test/io/fixtures with SciPy. Run it again only to add one.

test/io/npz.test.js has the values that each must load as.
"""

import zipfile
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse as sp

FOLDER = Path(__file__).parent.parent / "test" / "io" / "fixtures"
CELLS = np.array([[1, 2, 0, 0, 0, 3], [0, 4, 0, 0, 0, 0], [0, 0, 0, 0, 5, 6], [7, 0, 0, 0, 0, 8]])
DTYPES = "bool int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 complex64 complex128"


def save(name: str, array: Any, compressed: bool = True) -> None:
    sp.save_npz(FOLDER / f"{name}.npz", array, compressed=compressed)


def members_of(name: str) -> dict[str, Any]:
    with np.load(FOLDER / f"{name}.npz") as members:
        return dict(members)


def save_changed(name: str, original: str, **changes: Any) -> None:
    np.savez_compressed(FOLDER / f"{name}.npz", **{**members_of(original), **changes})


def big_endian(name: str) -> dict[str, Any]:
    return {key: a.astype(a.dtype.newbyteorder(">")) for key, a in members_of(name).items()}


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    csr = sp.csr_array(CELLS.astype(np.float64))
    for name in ("csr", "csc", "coo", "dia"):
        save(name, csr.asformat(name))
    save("bsr", csr.tobsr((2, 3)))
    for dtype in DTYPES.split():
        save(dtype, sp.csr_array((CELLS * (1 - 2j) if "complex" in dtype else CELLS).astype(dtype)))
    save("stored", csr, compressed=False)
    save("matrix-class", sp.csr_matrix(csr))
    save("csr-1d", sp.csr_array(CELLS[0].astype(np.float64)))
    save("coo-1d", sp.coo_array(CELLS[0].astype(np.float64)))
    save("coo-3d", sp.coo_array(CELLS.reshape(2, 2, 6).astype(np.float64)))

    save_changed("wide", "csr", indices=csr.indices.astype("i8"), indptr=csr.indptr.astype("i8"))
    save_changed("unicode-format", "csr", format="csr")
    save_changed("big-endian", "csr", **{**big_endian("csr"), "format": np.array("csr", ">U3")})
    save_changed("big-endian-complex", "complex64", **big_endian("complex64"))
    for name, key in (("bsr", "data"), ("dia", "data"), ("coo-3d", "coords")):
        save_changed(f"{name}-fortran", name, **{key: np.asfortranarray(members_of(name)[key])})

    save_changed("pickled", "csr", data=csr.data.astype(object))
    save_changed("long-double", "csr", data=csr.data.astype(np.longdouble))
    save_changed("bad-index", "csr", indices=csr.indices + 1)
    np.savez_compressed(FOLDER / "dense.npz", cells=CELLS)
    with zipfile.ZipFile(FOLDER / "huge-claim.npz", "w", zipfile.ZIP_DEFLATED) as archive:
        for key, array in members_of("csr").items():
            with archive.open(f"{key}.npy", "w") as member:
                header = np.lib.format.header_data_from_array_1_0(array)
                claim = {"shape": (2**40,)} if key == "data" else {}
                np.lib.format.write_array_header_1_0(member, {**header, **claim})
                member.write(array.tobytes())


if __name__ == "__main__":
    main()
