"""The generated systems that the direct solvers are measured on."""

from collections.abc import Callable

import numpy as np
import scipy.sparse as sp
import skfem
from scipy.spatial import Delaunay
from skfem.helpers import dot
from skfem.models.elasticity import linear_elasticity
from skfem.models.general import divergence
from skfem.models.poisson import laplace, mass, vector_laplace


def grid(side: int, axes: int, below: float = -1, above: float = -1) -> sp.csr_array:
    line = sp.diags_array([below, 2, above], offsets=[-1, 0, 1], shape=(side, side), dtype=float)
    result = line
    for _ in range(axes - 1):
        result = sp.kronsum(result, line, format="csr")
    return result


def on_beam(form: skfem.BilinearForm) -> sp.csr_array:
    """Trilinear bricks, with one end clamped."""
    mesh = skfem.MeshHex.init_tensor(np.linspace(0, 3, 49), *[np.linspace(0, 1, 17)] * 2)
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementHex1()), intorder=3)
    free = basis.complement_dofs(basis.get_dofs(lambda x: x[0] == 0))
    matrix = form.assemble(basis)[free][:, free]
    return (matrix + matrix.T) / 2


def beam_mass() -> sp.csr_array:
    return on_beam(skfem.BilinearForm(lambda u, v, _: dot(u, v)))


def stokes() -> sp.csr_array:
    """Taylor-Hood triangles, with one pressure left out."""
    mesh = skfem.MeshTri.init_tensor(*[np.linspace(0, 1, 129)] * 2)
    velocity = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTriP2()))
    pressure = velocity.with_element(skfem.ElementTriP1())
    free = velocity.complement_dofs(velocity.get_dofs())
    a = vector_laplace.assemble(velocity)[free][:, free]
    b = divergence.assemble(velocity, pressure)[1:][:, free]
    return sp.block_array([[(a + a.T) / 2, -b.T], [-b, None]])


def tetrahedra() -> sp.csr_array:
    """Linear elements on a Delaunay mesh of random points, which are in random order."""
    points = np.random.default_rng(1).random((50_000, 3))
    mesh = skfem.MeshTet(points.T.copy(), Delaunay(points).simplices.T.copy())
    basis = skfem.Basis(mesh, skfem.ElementTetP1())
    matrix = laplace.assemble(basis) + 100 * mass.assemble(basis)
    return (matrix + matrix.T) / 2


def bordered() -> sp.csr_array:
    """Entries that seldom face one another, five dense rows and columns, and shuffled rows."""
    n, random = 40_000, np.random.default_rng(2)
    rows = np.repeat(np.arange(n), 3)
    cols = (rows + random.integers(-150, 150, rows.size)) % n
    hubs = np.repeat(random.choice(n, 5, replace=False), n // 4)
    rows = np.concatenate([rows, hubs, random.integers(0, n, hubs.size)])
    cols = np.concatenate([cols, random.integers(0, n, hubs.size), hubs])
    matrix = sp.csr_array((random.uniform(-1, 1, rows.size), (rows, cols)), shape=(n, n))
    return (matrix + 2 * sp.eye_array(n)).tocsr()[random.permutation(n)]


PROBLEMS: dict[str, Callable[[], sp.csr_array]] = {
    "Poisson 2-D": lambda: grid(700, 2),
    "Poisson 3-D": lambda: grid(48, 3),
    "elasticity": lambda: on_beam(linear_elasticity(1, 1)),
    "tetrahedra": tetrahedra,
    "convection 2-D": lambda: grid(500, 2, -1.4, -0.6),
    "convection 3-D": lambda: grid(34, 3, -1.4, -0.6),
    "Helmholtz": lambda: grid(34, 3) - 0.7 * sp.eye_array(34**3),
    "Stokes": stokes,
    "bordered": bordered,
}
