// Forwards a released path.
#pragma once

#include "nonzero/storage/dia.hpp"
