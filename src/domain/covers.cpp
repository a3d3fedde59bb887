#include "domain/covers.hpp"

#include "domain/transfer.hpp"

namespace shockmix {

void Covers::update(const BlockMap& map) {
  std::map<Leaf::Key, Cover> kept;
  for (int block = map.first_own(); block < map.end_own(); ++block) {
    const Leaf& leaf = map.leaf(block);
    if (kept.insert(covers_.extract(leaf.key())).inserted) continue;
    const CoveredBox box = cover_(leaf.level, map.cells(block));
    kept[leaf.key()] = {box.cells, to_device(box.cover)};
  }
  covers_ = std::move(kept);
}

}  // namespace shockmix
