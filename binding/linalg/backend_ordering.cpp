// Compiles the orderings.
#include "nonzero/linalg/backend/ordering.hpp"
