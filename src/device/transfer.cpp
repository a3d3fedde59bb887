#include "device/transfer.hpp"

namespace shockmix {

template <class Real> void copy_numbers(const Cut& cut, const Field<Real>& field, const CellBox& box,
                                        const Kokkos::View<double*>& list, bool to_field) {
  Kokkos::parallel_for(
      "shockmix::copy_numbers", box.size(), KOKKOS_LAMBDA(Index n) {
        const Index cell = cut.offset(field.layout, box.cell(n));
        for (int k = 0; k < field.layout.n_vars; ++k) {
          Real& stored = *field.at(cell + k * field.layout.variable_stride);
          double& listed = list(n * field.layout.n_vars + k);
          if (to_field) stored = Real(listed);
          else listed = stored;
        }
      });
}

template <class Real> std::vector<double> read_numbers(const Cut& cut, const Field<Real>& field, const CellBox& box) {
  const Kokkos::View<double*> list("shockmix::numbers", box.size() * field.layout.n_vars);
  copy_numbers(cut, field, box, list, false);
  return to_host(list);
}

template <class Real>
void write_numbers(const Cut& cut, const Field<Real>& field, const CellBox& box, const std::vector<double>& values) {
  copy_numbers(cut, field, box, to_device(values), true);
}

template std::vector<double> read_numbers(const Cut&, const Field<double>&, const CellBox&);
template std::vector<double> read_numbers(const Cut&, const Field<float>&, const CellBox&);
template void write_numbers(const Cut&, const Field<double>&, const CellBox&, const std::vector<double>&);
template void write_numbers(const Cut&, const Field<float>&, const CellBox&, const std::vector<double>&);

}  // namespace shockmix
