#include "domain/box_copy.hpp"

#include <cstring>

#include "domain/transfer.hpp"
#include "geometry/slabs.hpp"
#include "shockmix/parallel/lanes.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {

template <class Real> struct CopyBoxes {
  Span<BoxCopy> pieces;
  const Real* from;
  Real *to, *buffer;
  int dim, n_vars, momentum;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    const typename DefaultLanes<Real>::Scope scope;
    const BoxCopy piece = pieces[team.league_rank()];
    const Real* in = piece.from.in_buffer ? buffer : from;
    Real* out = piece.to.in_buffer ? buffer : to;
#ifndef SHOCKMIX_IN_GPU_COMPILER
    if (piece.source == BoxCopy::Source::same && piece.to.stride[0] == 1) return copy_rows(piece, in, out);
#endif
    const int cells = piece.count[0] * piece.count[1] * piece.count[2];
    // A GPU's thread would wait for each variable in turn, so there each has a thread of its own.
    const int groups = backend.is_gpu ? n_vars : 1;
    for (int item = team.team_rank(); item < cells * groups; item += team.team_size()) {
      const int group = backend.is_gpu ? item / cells : 0, n = item - group * cells;
      const int row = n / piece.count[0];
      const Int3 cell = {n % piece.count[0], row % piece.count[1], row / piece.count[1]}, child = cell + piece.phase;
      const bool finer = piece.source == BoxCopy::Source::finer;
      const Real* source =
          in + piece.from.at(finer                                   ? 2 * cell
                             : piece.source == BoxCopy::Source::same ? cell
                                                                     : Int3{child[0] / 2, child[1] / 2, child[2] / 2});
      const auto outer = Real(finer ? 0.5 + 0.5 * piece.rings.bias(cell[1]) : 0);
      for (int k = group; k < n_vars; k += groups) {
        const Real* own = source + k * piece.from.variable_stride;
        const Real value = finer ? mean(own, piece.from.stride, outer) : *own;
        const bool reversed = unsigned(k - momentum) < unsigned(dim) && component(piece.reversed, k - momentum);
        out[piece.to.at(cell) + k * piece.to.variable_stride] = reversed ? -value : value;
      }
    }
  }

  /// Returns the mean of a cell's children, whose outer row has this weight. Equal children give their own bits.
  SHOCKMIX_INLINE Real mean(const Real* first, const Vec<Index, 3>& stride, Real outer) const {
    const auto in_plane = [&](const Real* at) {
      const Real low = Real(0.5) * (at[0] + at[1]), high = Real(0.5) * (at[stride[1]] + at[stride[1] + 1]);
      return outer == Real(0.5) ? Real(0.5) * (low + high) : low + outer * (high - low);
    };
    return dim == 2 ? in_plane(first) : Real(0.5) * (in_plane(first) + in_plane(first + stride[2]));
  }

#ifndef SHOCKMIX_IN_GPU_COMPILER
  void copy_rows(const BoxCopy& piece, const Real* in, Real* out) const {
    const auto copy = [&](auto width) {
      for_each_cell({{}, {1, piece.count[1], piece.count[2]}}, [&](const Int3& row) {
        const Real* source = in + piece.from.at(row);
        Real* target = out + piece.to.at(row);
        for (int k = 0; k < n_vars; ++k)
          std::memcpy(target + k * piece.to.variable_stride, source + k * piece.from.variable_stride,
                      width * sizeof(Real));
        for (int d = 1; d < dim; ++d) {
          Real* component = target + (momentum + d) * piece.to.variable_stride;
          for (int i = 0; i < width && piece.reversed[d]; ++i) component[i] = -component[i];
        }
      });
    };
    // Ghost cells along x make very short rows, which are copied faster if their width is a constant.
    if (piece.count[0] == 1) copy(std::integral_constant<int, 1>());
    else if (piece.count[0] == 2) copy(std::integral_constant<int, 2>());
    else copy(piece.count[0]);
  }
#endif
};

template <class Real> void copy_boxes(const Span<BoxCopy>& pieces, const Field<Real>& from, const Field<Real>& to,
                                      const Buffer<Real>& buffer, int momentum) {
  launch_teams<DefaultLanes<Real>::team_size(256), 0>(
      "shockmix::copy_boxes", int(pieces.size),
      CopyBoxes<Real>{pieces, from.data.data, to.data.data, buffer.data(), from.layout.dim, from.layout.n_vars,
                      momentum});
}

void add_in_parts(const BoxCopy& piece, std::vector<BoxCopy>& list) {
  constexpr int room = backend.is_gpu ? 128 : 512;
  if (piece.source != BoxCopy::Source::same || CellBox{{}, piece.count}.size() <= room) return list.push_back(piece);
  const auto add = [&](const CellBox& slab) {
    BoxCopy& part = list.emplace_back(piece);
    part.from.first = piece.from.at(slab.first);
    part.to.first = piece.to.at(slab.first);
    part.count = slab.count;
  };
  for_each_slab({{}, piece.count}, add, room);
}

template <class Real> int variables_in(const std::vector<Field<Real>>& fields) {
  int count = 0;
  for (const Field<Real>& field : fields) count += field.layout.n_vars;
  return count;
}

template <class Real>
void copy_numbers(const std::vector<Field<Real>>& fields, const Tile& tile, const Buffer<double>& list, bool to_field) {
  const int pitch = variables_in(fields);
  double* numbers = list.data();
  for (const Field<Real>& own : fields) {
    const Field<Real> field = own;  // The kernel takes a copy.
    launch_range(
        "shockmix::copy_numbers", field.layout.n_vars > 0 ? tile.cells.size() : 0, KOKKOS_LAMBDA(Index n) {
          const Index cell = field.layout.offset(tile.block, tile.cells.cell(n));
          for (int k = 0; k < field.layout.n_vars; ++k) {
            Real& stored = field.data[cell + k * field.layout.variable_stride];
            double& listed = numbers[n * pitch + k];
            if (to_field) stored = Real(listed);
            else listed = stored;
          }
        });
    numbers += field.layout.n_vars;
  }
}

template <class Real> std::vector<double> read_numbers(const std::vector<Field<Real>>& fields, const Tile& tile) {
  const Buffer<double> list("shockmix::numbers", tile.cells.size() * variables_in(fields));
  copy_numbers(fields, tile, list, false);
  return to_host(list);
}

template <class Real>
void write_numbers(const std::vector<Field<Real>>& fields, const Tile& tile, const std::vector<double>& values) {
  copy_numbers(fields, tile, to_device(values), true);
}

template void copy_boxes(const Span<BoxCopy>&, const Field<double>&, const Field<double>&, const Buffer<double>&, int);
template void copy_boxes(const Span<BoxCopy>&, const Field<float>&, const Field<float>&, const Buffer<float>&, int);
template std::vector<double> read_numbers(const std::vector<Field<double>>&, const Tile&);
template std::vector<double> read_numbers(const std::vector<Field<float>>&, const Tile&);
template void write_numbers(const std::vector<Field<double>>&, const Tile&, const std::vector<double>&);
template void write_numbers(const std::vector<Field<float>>&, const Tile&, const std::vector<double>&);

}  // namespace shockmix
