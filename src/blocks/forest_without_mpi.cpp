// A build without MPI and p4est cannot make a Forest.
#include "blocks/forest.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

[[noreturn]] void refuse_forest() {
  throw InputError(
      "this shockmix is built without MPI and p4est, which refinement needs; install them and parallel HDF5, and "
      "configure with -DSHOCKMIX_MPI=ON");
}

}  // namespace

class Forest::Trees {};

std::string p4est_version_text() { return {}; }
bool Forest::is_available() { return false; }
Forest::Forest(const Ranks&, int, const Int3&, const Vec<bool, 3>&) { refuse_forest(); }
Forest::~Forest() = default;
std::vector<Leaf> Forest::leaves() const { refuse_forest(); }
void Forest::adapt(const std::vector<int>&) { refuse_forest(); }
void Forest::restore(const std::vector<Leaf>&) { refuse_forest(); }

}  // namespace shockmix
