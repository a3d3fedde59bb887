// This file implements Forest on p4est, whose quadtrees and octrees are two libraries with the same interface.
#include <p4est_extended.h>
#include <p8est_extended.h>

#include <algorithm>
#include <set>
#include <stdexcept>
#include <variant>

#include "blocks/forest.hpp"
#include "ranks/communicator.hpp"

// A p4est without MPI takes an int for a communicator. That compiles with MPICH, but p4est then sees only one rank.
#ifndef P4EST_ENABLE_MPI
#error "This p4est is built without MPI. Set P4EST_ROOT to one with it, or SHOCKMIX_MPI to OFF."
#endif

namespace shockmix {
namespace {

#define SHOCKMIX_TREE_LIBRARY(p, P)                                  \
  using Connectivity = p##_connectivity_t;                           \
  using Handle = p##_t;                                              \
  using Quadrant = p##_quadrant_t;                                   \
  static constexpr int children = P##_CHILDREN, bits = P##_MAXLEVEL; \
  static constexpr auto full = P##_CONNECT_FULL;                     \
  static constexpr auto create = p##_new;                            \
  static constexpr auto destroy = p##_destroy;                       \
  static constexpr auto disconnect = p##_connectivity_destroy;       \
  static constexpr auto refine = p##_refine;                         \
  static constexpr auto coarsen = p##_coarsen;                       \
  static constexpr auto balance = p##_balance;                       \
  static constexpr auto partition = p##_partition;                   \
  static constexpr auto tree_at = p##_tree_array_index;              \
  static constexpr auto quadrant_at = p##_quadrant_array_index

struct Quadtrees {
  SHOCKMIX_TREE_LIBRARY(p4est, P4EST);
  static Connectivity* brick(const Int3& count, const Vec<bool, 3>& periodic) {
    return p4est_connectivity_new_brick(count[0], count[1], periodic[0], periodic[1]);
  }
  static Int3 corner(const Quadrant& quadrant) { return {quadrant.x, quadrant.y, 0}; }
};

struct Octrees {
  SHOCKMIX_TREE_LIBRARY(p8est, P8EST);
  static Connectivity* brick(const Int3& count, const Vec<bool, 3>& periodic) {
    return p8est_connectivity_new_brick(count[0], count[1], count[2], periodic[0], periodic[1], periodic[2]);
  }
  static Int3 corner(const Quadrant& quadrant) { return {quadrant.x, quadrant.y, quadrant.z}; }
};

#undef SHOCKMIX_TREE_LIBRARY

/// Holds this rank's part of a brick of trees. During adapt(), a quadrant's user_int is the level that it wants.
template <class Library> class Brick {
  using Handle = typename Library::Handle;
  using Quadrant = typename Library::Quadrant;

 public:
  Brick(const Ranks& ranks, const Int3& count, const Vec<bool, 3>& periodic)
      : communicator_(communicator(ranks)), connectivity_(Library::brick(count, periodic), Library::disconnect) {
    plant();
  }

  /// Resets the trees to the base blocks.
  void plant() { trees_.reset(Library::create(communicator_, connectivity_.get(), 0, nullptr, nullptr)); }

  std::vector<Leaf> own_leaves() const {
    std::vector<Leaf> leaves;
    for_each([&](p4est_topidx_t tree, const Quadrant& quadrant) {
      const double* origin = connectivity_->vertices + 3 * connectivity_->tree_to_vertex[tree * Library::children];
      const int level = static_cast<unsigned char>(quadrant.level);
      const Int3 corner = Library::corner(quadrant);
      const auto place = [&](int axis) {
        return (int(origin[axis]) << level) + (corner[axis] >> (Library::bits - level));
      };
      leaves.push_back({level, make_vec<3>(place), trees_->mpirank});
    });
    return leaves;
  }

  void adapt(const std::vector<int>& wanted) {
    auto next = wanted.begin() + trees_->global_first_quadrant[trees_->mpirank];
    for_each([&](p4est_topidx_t, Quadrant& quadrant) { quadrant.p.user_int = *next++; });
    Library::coarsen(trees_.get(), 0, wants_joining, rest);
    Library::refine(trees_.get(), 0, wants_splitting, rest);
    Library::balance(trees_.get(), Library::full, nullptr);
    Library::partition(trees_.get(), 1, nullptr);  // Families stay on one rank, so that any may be joined next time.
  }

 private:
  template <class Visit> void for_each(const Visit& visit) const {
    for (p4est_topidx_t tree = std::max(0, trees_->first_local_tree); tree <= trees_->last_local_tree; ++tree) {
      sc_array_t& quadrants = Library::tree_at(trees_->trees, tree)->quadrants;
      for (std::size_t k = 0; k < quadrants.elem_count; ++k) visit(tree, *Library::quadrant_at(&quadrants, k));
    }
  }
  static int wants_joining(Handle*, p4est_topidx_t, Quadrant** family) {
    return std::all_of(family, family + Library::children, [](Quadrant* one) { return one->p.user_int < one->level; });
  }
  static int wants_splitting(Handle*, p4est_topidx_t, Quadrant* one) { return one->p.user_int > one->level; }
  static void rest(Handle*, p4est_topidx_t, Quadrant* one) { one->p.user_int = static_cast<unsigned char>(one->level); }

  MPI_Comm communicator_;
  std::unique_ptr<typename Library::Connectivity, void (*)(typename Library::Connectivity*)> connectivity_;
  std::unique_ptr<Handle, void (*)(Handle*)> trees_{nullptr, Library::destroy};
};

using AnyBrick = std::variant<Brick<Quadtrees>, Brick<Octrees>>;

AnyBrick make_brick(const Ranks& ranks, int dim, const Int3& count, const Vec<bool, 3>& periodic) {
  [[maybe_unused]] static const bool silenced = [] {
    sc_set_log_defaults(nullptr, nullptr, SC_LP_SILENT);
    p4est_init(nullptr, SC_LP_SILENT);
    return true;
  }();
  if (dim == 3) return Brick<Octrees>(ranks, count, periodic);
  return Brick<Quadtrees>(ranks, count, {periodic[0], dim == 2 && periodic[1], false});
}

}  // namespace

class Forest::Trees {
 public:
  Trees(const Ranks& ranks, int dim, const Int3& count, const Vec<bool, 3>& periodic)
      : ranks_(ranks), dim_(dim), brick_(make_brick(ranks, dim, count, periodic)) {
    for (int most = std::max({count[0], count[1], count[2]}); most < INT32_MAX / 2 && deepest_ < P8EST_QMAXLEVEL;
         most *= 2)
      ++deepest_;
    list_leaves();
  }

  const std::vector<Leaf>& leaves() const { return leaves_; }
  int deepest() const { return dim_ == 1 ? 0 : deepest_; }

  void plant() {
    std::visit([](auto& brick) { brick.plant(); }, brick_);
    list_leaves();
  }

  void adapt(const std::vector<int>& wanted) {
    if (wanted.size() != leaves_.size()) throw std::logic_error("a forest needs one wanted level for each leaf");
    if (*std::max_element(wanted.begin(), wanted.end()) > deepest())
      throw std::runtime_error("this grid can be refined by at most " + std::to_string(deepest()) + " levels");
    const auto content = [](int level, const Leaf& leaf) { return level == leaf.level; };
    if (std::equal(wanted.begin(), wanted.end(), leaves_.begin(), content)) return;
    std::visit([&](auto& brick) { brick.adapt(wanted); }, brick_);
    list_leaves();
  }

 private:
  void list_leaves() {
    leaves_ = ranks_.gather(std::visit([](const auto& brick) { return brick.own_leaves(); }, brick_));
  }

  Ranks ranks_;
  int dim_, deepest_ = 0;
  AnyBrick brick_;
  std::vector<Leaf> leaves_;
};

std::string p4est_version_text() { return P4EST_VERSION; }

bool Forest::is_available() { return true; }

Forest::Forest(const Ranks& ranks, int dim, const Int3& base_blocks, const Vec<bool, 3>& periodic)
    : trees_(std::make_unique<Trees>(ranks, dim, base_blocks, periodic)) {}

Forest::~Forest() = default;

std::vector<Leaf> Forest::leaves() const { return trees_->leaves(); }

void Forest::adapt(const std::vector<int>& wanted) { trees_->adapt(wanted); }

void Forest::restore(const std::vector<Leaf>& stored) {
  std::set<Leaf::Key> keys;
  for (const Leaf& leaf : stored) keys.insert(leaf.key());
  trees_->plant();
  const std::vector<Leaf>& now = trees_->leaves();
  for (int level = 0; level < trees_->deepest() && now.size() < stored.size(); ++level) {
    std::vector<int> wanted;
    for (const Leaf& leaf : now) wanted.push_back(leaf.level + (keys.count(leaf.key()) == 0 ? 1 : 0));
    trees_->adapt(wanted);
  }
  const auto same = [](const Leaf& a, const Leaf& b) { return a.key() == b.key(); };
  if (!std::equal(now.begin(), now.end(), stored.begin(), stored.end(), same))
    throw std::runtime_error("its blocks are not the leaves of a balanced tree over this grid");
}

}  // namespace shockmix
