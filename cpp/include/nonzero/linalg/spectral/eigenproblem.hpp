// A few eigenpairs of A x = lambda M x.
#pragma once

#include "nonzero/linalg/spectral/general.hpp"
#include "nonzero/linalg/spectral/hermitian.hpp"
