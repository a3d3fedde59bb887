#include "domain/fixtures.hpp"

namespace shockmix {

template <class Real> void Fixtures<Real>::set_up(int reach, const Primitive& ambient) {
  const Problem& problem = domain_.problem();
  if (!problem.obstacles && problem.sources.empty()) return;
  ambient_ = ambient;
  problem.ranks.collectively([&] {
    std::vector<CellBox> cells;
    if (problem.obstacles) cells = solids_.emplace(domain_, reach, ambient).cells_in_use();
    if (!problem.sources.empty()) {
      const std::vector<CellBox> more = sources_.emplace(domain_).cells_in_use();
      cells.insert(cells.end(), more.begin(), more.end());
    }
    in_use_ = CellSet(cells);
  });
}

template <class Real>
void Fixtures<Real>::paint_solids(int level, const CellBox& box, std::vector<Primitive>& cells) const {
  if (!solids_ || !domain_.problem().obstacles->cells().meets(finest(level, box))) return;
  for (Index n = 0; n < box.size(); ++n) {
    if (domain_.problem().obstacles->is_solid(level, box.cell(n))) cells[n] = ambient_;
  }
}

template <class Real> CellBox Fixtures<Real>::finest(int level, const CellBox& box) const {
  return box.at_level(level, domain_.problem().refine.levels, domain_.problem().grid.dim);
}

template <class Real> bool Fixtures<Real>::are_near(int level, const CellBox& box) const {
  return !is_empty() && in_use_.meets(finest(level, box).grown(filled<3>(2)));
}

template <class Real> bool Fixtures<Real>::lie_in(const Tile& tile) const {
  if (is_empty()) return false;
  const CellBox cells = finest(domain_.mesh().level_of(tile), domain_.mesh().cells_of(tile));
  return in_use_.meets(cells) || (solids_ && domain_.problem().obstacles->cells().meets(cells));
}

template <class Real> std::vector<Tile> Fixtures<Real>::fluid_in(const std::vector<Tile>& boxes) const {
  if (!solids_) return boxes;
  const Mesh& mesh = domain_.mesh();
  std::vector<Tile> parts;
  for (const Tile& box : boxes) {
    for (const CellBox& fluid : domain_.problem().obstacles->fluid_in(mesh.level_of(box), mesh.cells_of(box)))
      parts.push_back(mesh.tile(mesh.map->first_own() + box.block, fluid));
  }
  return parts;
}

template <class Real> void Fixtures<Real>::blocks_changed() {
  const BlockMap& map = *domain_.mesh().map;
  for (int block = 0; block < map.size() && !is_empty(); ++block) {
    const int level = map.leaf(block).level;
    if (level < map.tiling().levels() && in_use_.meets(finest(level, map.cells(block))))
      throw std::runtime_error("an obstacle or a source lies on a block that is not of the finest level");
  }
  if (solids_) solids_->blocks_changed();
  if (sources_) sources_->blocks_changed();
}

template <class Real> void Fixtures<Real>::restore_solids() {
  if (!solids_) return;
  solids_->restore(nullptr);
  domain_.note_change();
}

template <class Real> void Fixtures<Real>::before(const QueuedStep& step) {
  if (sources_) sources_->add_half(step, 0);
}

template <class Real> void Fixtures<Real>::after(const QueuedStep& step) {
  if (sources_) sources_->add_half(step, 1);
  if (solids_) solids_->restore(&step);
  domain_.note_change();
}

template class Fixtures<double>;
template class Fixtures<float>;

}  // namespace shockmix
