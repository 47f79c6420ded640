// Forwards a released path.
#pragma once

#include "nonzero/storage/build_dia.hpp"
