#include "blocks/refinement.hpp"

namespace shockmix {

Refinement::Refinement() : interface(0.02), shock(0.02), density(infinity), every(8) {}

}  // namespace shockmix
