// Forwards a released path.
#pragma once

#include "nonzero/values/nonzeros.hpp"
