// Forwards a released path.
#pragma once

#include "nonzero/storage/csr.hpp"
