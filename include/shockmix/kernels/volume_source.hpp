// A source adds fluid like that in its cells, at their entropy. With e the volume that it adds to a unit of volume in a
// unit of time, a state gains e times what it would lose for div u = 1. A sheet sends the excess pressure s both ways
// with e = 2 s G/(rho c), where the profile G across it has the integral 1.
#pragma once

#include "shockmix/kernels/reductions.hpp"
#include "shockmix/mesh/field.hpp"
#include "shockmix/models/cell.hpp"

namespace shockmix {

/// A term is one source's part in one cell.
struct SourceTerm {
  int strength;       ///< its number among the strengths
  bool is_pressure;   ///< whether it is yet to be divided by rho c
  double per_volume;  ///< its share of the source, over the cell's volume
};

struct SourceCell {
  Index offset;
  int first_term, end_term;
};

template <class Real> struct SourceArgs {
  Field<Real> field;
  Span<SourceCell> cells;
  Span<SourceTerm> terms;
  Span<double> strengths;  ///< each times the time for which it acts
  ReductionSlot stage;
};

template <class Model, class Real = typename Model::Value> struct AddVolume {
  Model model;
  SourceArgs<Real> args;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const {
    if (args.stage.is_halted()) return;
    const SourceCell source = args.cells[n];
    const Frame<Model> frame(args.field.layout.variable_stride, 0);
    const auto cell = model.cons_to_prim(frame.load(&args.field.data[source.offset]));
    double strain = 0;
    for (int k = source.first_term; k < source.end_term; ++k) {
      const SourceTerm& term = args.terms[k];
      strain += term.per_volume * args.strengths[term.strength] /
                (term.is_pressure ? Model::density(cell.q) * sqrt(cell.c2) : 1);
    }
    auto gain = cell.q - model.nonconservative(cell);
    gain[Model::energy] += cell.p;
    frame.store(&args.field.data[source.offset], fma(Real(strain), gain, cell.q));
  }
};

}  // namespace shockmix
