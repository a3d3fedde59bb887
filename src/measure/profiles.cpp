#include "measure/profiles.hpp"

#include "io/storage/format.hpp"

namespace shockmix {

void Profiles::add(double time, const std::vector<Values>& means) {
  for (; !times_.empty() && times_.back() >= time; times_.pop_back()) {
    for (Values& own : means_) own.resize(own.size() - own.size() / times_.size());
  }
  if (means.empty()) return;
  times_.push_back(time);
  means_.resize(means.size());
  for (std::size_t k = 0; k < means.size(); ++k) means_[k].insert(means_[k].end(), means[k].begin(), means[k].end());
}

void Profiles::write(const h5::File& file, const std::string& prefix, const Case& setup) const {
  const Grid& grid = setup.problem.grid;
  const auto scale = [&](const std::string& name, const Values& values, const char* unit) {
    h5::Dataset dataset = file.make_list(prefix + name, values);
    dataset.make_scale(name);
    if (setup.output.style.si_units) dataset.set("units", unit);
    return dataset;
  };
  h5::Dataset time = scale("time", times_, "s");
  for (int axis = 0; axis < grid.dim; ++axis) {
    std::optional<h5::Dataset> centers;
    for (std::size_t k = 0; k < means_.size(); ++k) {
      const MeasuredIntegral& profile = setup.measure.profiles[k];
      if (profile.integrand.along != axis) continue;
      Values x;
      for (int i = 0; i < grid.cells[axis]; ++i) x.push_back(grid.center(axis, i));
      if (!centers) centers.emplace(scale(axis_names[axis], x, "m"));
      const h5::Extent shape = {Index(times_.size()), grid.cells[axis]};
      h5::Dataset dataset = file.make(prefix + dataset_name(profile.name), shape);
      dataset.write({0, 0}, shape, means_[k]);
      dataset.attach_scale(time, 0);
      dataset.attach_scale(*centers, 1);
      dataset.close();
    }
    if (centers) centers->close();
  }
  time.close();
}

void Profiles::read(const h5::File& file, const std::string& prefix, const Case& setup) {
  times_ = file.dataset(prefix + "time").read();
  means_.clear();
  for (const MeasuredIntegral& profile : setup.measure.profiles) {
    const h5::Dataset dataset = file.dataset(prefix + dataset_name(profile.name));
    if (dataset.shape() != h5::Extent{Index(times_.size()), setup.problem.grid.cells[profile.integrand.along]})
      throw std::runtime_error("its profiles do not fit the grid");
    means_.push_back(dataset.read());
  }
}

}  // namespace shockmix
