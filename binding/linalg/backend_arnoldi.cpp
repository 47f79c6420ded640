// Compiles Spectra's Arnoldi method.
#include "nonzero/linalg/backend/arnoldi.hpp"
