// A flow at one time, as named fields that are read a slab at a time.
#pragma once

#include <functional>

#include "case/case.hpp"
#include "case/field_names.hpp"

namespace shockmix {

using Values = std::vector<double>;

class Fields {
 public:
  Fields(const Case& setup, double time, Index step) : setup_(setup), time_(time), step_(step) {}
  virtual ~Fields() = default;

  const Case& setup() const { return setup_; }
  const Grid& grid() const { return setup_.problem.grid; }
  double time() const { return time_; }
  Index step() const { return step_; }

  /// Each field's values in the box, x running fastest. Besides field_names() these may be "schlieren" and
  /// "schlieren_pressure", the size of the gradient of density and of pressure.
  std::vector<Values> read(const Words& names, const CellBox& box) const;

 protected:
  /// Whether read_held() knows the field. Speed, vorticity and gradients are worked out from others if not.
  virtual bool holds(const std::string& name) const = 0;
  virtual std::vector<Values> read_held(const Words& names, const CellBox& box) const = 0;

 private:
  Values derive(const std::string& name, const CellBox& box) const;

  const Case& setup_;
  double time_;
  Index step_;
};

/// Fields of a stepper, or of anything else that can describe its cells.
class SampledFields : public Fields {
 public:
  using Source = std::function<std::vector<Sample>(const CellBox&)>;
  SampledFields(const Case& setup, double time, Index step, Source source);

 private:
  bool holds(const std::string& name) const override { return contains(words_of(quantities_), name); }
  std::vector<Values> read_held(const Words& names, const CellBox& box) const override;

  Source source_;
  WordTable<Quantity> quantities_;
};

}  // namespace shockmix
