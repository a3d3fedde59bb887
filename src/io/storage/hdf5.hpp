// This wraps the little of HDF5 that we use, with handles that close themselves and errors that throw.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ranks/ranks.hpp"
#include "support/files.hpp"

namespace shockmix::h5 {

using Extent = std::vector<Index>;

std::string library_version();
/// Starts the library now, and turns off its clean-up at exit. Call it before MPI starts, or MPI_Finalize would run
/// that clean-up.
void start();

class Handle {
 public:
  using Id = std::int64_t;
  using Closer = int (*)(Id);

  /// Throws if the call that gave `id` failed.
  Handle(Id id, Closer closer);
  Handle(Handle&& other) noexcept : id_(other.id_), closer_(other.closer_) { other.id_ = -1; }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle();

  /// Unlike the destructor, this reports data that could not be written.
  void close();
  operator Id() const { return id_; }

 private:
  Id id_;
  Closer closer_;
};

class Dataset {
 public:
  explicit Dataset(Handle handle) : handle_(std::move(handle)) {}

  Extent shape() const;
  /// These write and read a box within the dataset. Values are converted to and from the dataset's own type.
  void write(const Extent& first, const Extent& count, const std::vector<double>& values) const;
  std::vector<double> read(const Extent& first, const Extent& count) const;
  std::vector<double> read() const { return read(Extent(shape().size(), 0), shape()); }

  void make_scale(const std::string& name) const;
  void attach_scale(const Dataset& scale, int dimension) const;
  bool has_scale(const Dataset& scale, int dimension) const;
  /// Sets an attribute.
  void set(const std::string& name, const std::string& value) const;
  void close() { handle_.close(); }

 private:
  Handle handle_;
};

class File {
 public:
  /// HDF5 leaves the first `preface` bytes of the file to its owner: none, or a power of two from 512.
  static File create(const Path& path, Index preface = 0);
  static File open(const Path& path);
  /// Opens a file only to write values into its datasets. All the ranks must open it, and close it.
  static File open_to_fill(const Path& path, const Ranks& ranks);

  /// Makes a dataset, and any groups in its name that are missing. The dataset gets its place in the file at once.
  Dataset make(const std::string& name, const Extent& shape, bool single = false) const;
  /// Each integer has 4 or 8 bytes.
  Dataset make_integers(const std::string& name, const Extent& shape, int bytes) const;
  Dataset make_list(const std::string& name, const std::vector<double>& values) const;
  /// Makes a virtual dataset, which takes no space, with the components along a last axis of 3. Missing ones read as
  /// zero.
  void make_vector(const std::string& name, const Extent& shape, const std::vector<std::string>& components,
                   bool single) const;
  /// Gives a dataset a second name, in a group that exists.
  void link(const std::string& name, const std::string& existing) const;
  bool has(const std::string& name) const;
  /// Returns the names at the root. That of a group ends in a slash.
  std::vector<std::string> names() const;
  /// Throws, and names the filter, if the dataset is compressed in a way that this HDF5 cannot undo.
  Dataset dataset(const std::string& name) const;

  /// These set and read the attributes of the root.
  void set(const std::string& name, double value) const;
  void set(const std::string& name, Index value) const;
  void set(const std::string& name, const std::string& value) const;
  bool has_attribute(const std::string& name) const;
  double number(const std::string& name) const;
  std::string text(const std::string& name) const;

  /// Close every dataset first.
  void close() { handle_.close(); }

 private:
  explicit File(Handle handle) : handle_(std::move(handle)) {}
  Dataset make_typed(const std::string& name, const Extent& shape, Handle::Id type) const;

  Handle handle_;
};

}  // namespace shockmix::h5
