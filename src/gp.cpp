// The compiled part of gp.hpp.
#define CERTES_BUILDING_GP
#include <certes/gp.hpp>
