#include "io/storage/hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>
#include <hdf5_hl.h>

#include <array>
#include <functional>
#include <numeric>
#include <stdexcept>
#include <utility>

#ifdef SHOCKMIX_WITH_MPI
#include "ranks/communicator.hpp"
#endif

namespace shockmix::h5 {
namespace {

static_assert(std::is_same_v<hid_t, Handle::Id>, "HDF5 1.10 or later is needed");

/// Returns the innermost of HDF5's messages, or the system's own words if that message quotes them.
std::string last_error() {
  std::string cause;
  const H5E_walk2_t keep_first = [](unsigned, const H5E_error2_t* error, void* text) -> herr_t {
    auto& found = *static_cast<std::string*>(text);
    if (found.empty() && error->desc) found = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  const std::string marker = "error message = '";
  const std::size_t quote = cause.find(marker), start = quote + marker.size();
  return quote == std::string::npos ? cause : cause.substr(start, cause.find('\'', start) - start);
}

template <class T> T checked(T status) {
  if (status < 0) throw std::runtime_error(last_error());
  return status;
}

std::vector<hsize_t> sizes(const Extent& extent) { return {extent.begin(), extent.end()}; }

Handle space_of(const Extent& shape) {
  return {H5Screate_simple(int(shape.size()), sizes(shape).data(), nullptr), H5Sclose};
}

Handle selection(const Handle& dataset, const Extent& first, const Extent& count) {
  Handle space(H5Dget_space(dataset), H5Sclose);
  if (std::size_t(checked(H5Sget_simple_extent_ndims(space))) != count.size())
    throw std::runtime_error("a dataset has the wrong number of dimensions");
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, sizes(first).data(), nullptr, sizes(count).data(), nullptr));
  return space;
}

Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1), H5Tclose);
  checked(H5Tset_size(type, H5T_VARIABLE));
  checked(H5Tset_cset(type, H5T_CSET_UTF8));
  return type;
}

Handle file_access() {
  start();
  Handle access(H5Pcreate(H5P_FILE_ACCESS), H5Pclose);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERS_MINOR == 10 && H5_VERS_RELEASE >= 7)
  // Finished files never change, and some file systems have no locks.
  checked(H5Pset_file_locking(access, false, true));
#endif
  return access;
}

void set_attribute(const Handle& object, const std::string& name, hid_t type, const void* value) {
  const Handle space(H5Screate(H5S_SCALAR), H5Sclose);
  Handle attribute(H5Acreate2(object, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT), H5Aclose);
  checked(H5Awrite(attribute, type, value));
  attribute.close();
}

void set_text(const Handle& object, const std::string& name, const std::string& value) {
  const char* text = value.c_str();
  set_attribute(object, name, text_type(), static_cast<const void*>(&text));
}

void require_filters(const Handle& dataset, const std::string& name) {
  const Handle creation(H5Dget_create_plist(dataset), H5Pclose);
  for (int k = 0; k < checked(H5Pget_nfilters(creation)); ++k) {
    std::array<char, 64> filter{};
    std::size_t settings = 0;
    const H5Z_filter_t number =
        checked(H5Pget_filter2(creation, k, nullptr, &settings, nullptr, filter.size() - 1, filter.data(), nullptr));
    if (H5Zfilter_avail(number) > 0) continue;
    throw std::runtime_error(
        fmt::format("its dataset {} is compressed with the filter {} (number {}), which this HDF5 library lacks; "
                    "write it with gzip, or with no compression",
                    name, filter.data(), number));
  }
}

}  // namespace

void start() {
  // After a failed write, HDF5 1.10's own clean-up at exit crashes on the half-closed file.
  // A thread-safe HDF5 must be told by each thread not to print its errors.
  thread_local const herr_t status = (H5dont_atexit(), H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr));
  checked(status);
}

std::string library_version() {
  unsigned major = 0, minor = 0, patch = 0;
  H5get_libversion(&major, &minor, &patch);
#ifdef H5_HAVE_PARALLEL
  return fmt::format("{}.{}.{} (parallel)", major, minor, patch);
#else
  return fmt::format("{}.{}.{} (serial)", major, minor, patch);
#endif
}

Handle::Handle(Id id, Closer closer) : id_(checked(id)), closer_(closer) {}

Handle::~Handle() {
  if (id_ >= 0) closer_(id_);
}

void Handle::close() { checked(closer_(std::exchange(id_, -1))); }

Extent Dataset::shape() const {
  const Handle space(H5Dget_space(handle_), H5Sclose);
  std::vector<hsize_t> shape(checked(H5Sget_simple_extent_ndims(space)));
  checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return {shape.begin(), shape.end()};
}

void Dataset::write(const Extent& first, const Extent& count, const std::vector<double>& values) const {
  checked(H5Dwrite(handle_, H5T_NATIVE_DOUBLE, space_of(count), selection(handle_, first, count), H5P_DEFAULT,
                   values.data()));
}

std::vector<double> Dataset::read(const Extent& first, const Extent& count) const {
  const double size = std::accumulate(count.begin(), count.end(), 1.0, std::multiplies<>());
  if (!(size >= 0 && size < 1 << 28)) throw std::runtime_error("a dataset is too large to be read at once");
  std::vector<double> values(static_cast<std::size_t>(size));
  if (!values.empty())
    checked(H5Dread(handle_, H5T_NATIVE_DOUBLE, space_of(count), selection(handle_, first, count), H5P_DEFAULT,
                    values.data()));
  return values;
}

void Dataset::make_scale(const std::string& name) const { checked(H5DSset_scale(handle_, name.c_str())); }

void Dataset::attach_scale(const Dataset& scale, int dimension) const {
  checked(H5DSattach_scale(handle_, scale.handle_, dimension));
}

bool Dataset::has_scale(const Dataset& scale, int dimension) const {
  return H5DSis_scale(scale.handle_) > 0 && H5DSis_attached(handle_, scale.handle_, dimension) > 0;
}

void Dataset::set(const std::string& name, const std::string& value) const { set_text(handle_, name, value); }

File File::create(const Path& path, Index preface) {
  const Handle access = file_access(), creation(H5Pcreate(H5P_FILE_CREATE), H5Pclose);
  checked(H5Pset_userblock(creation, preface));
  // From HDF5 1.8 on, the format has a checksum on every piece of metadata.
  checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V110));
  return File({H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation, access), H5Fclose});
}

File File::open(const Path& path) {
  const Handle access = file_access();
  return File({H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), H5Fclose});
}

File File::open_to_fill(const Path& path, [[maybe_unused]] const Ranks& ranks) {
  const Handle access = file_access();
#ifdef SHOCKMIX_WITH_MPI
  if (ranks.size() > 1) checked(H5Pset_fapl_mpio(access, communicator(ranks), MPI_INFO_NULL));
#endif
  return File({H5Fopen(path.c_str(), H5F_ACC_RDWR, access), H5Fclose});
}

Dataset File::make(const std::string& name, const Extent& shape, bool single) const {
  return make_typed(name, shape, single ? H5T_IEEE_F32LE : H5T_IEEE_F64LE);
}

Dataset File::make_integers(const std::string& name, const Extent& shape, int bytes) const {
  return make_typed(name, shape, bytes == 4 ? H5T_STD_I32LE : H5T_STD_I64LE);
}

Dataset File::make_typed(const std::string& name, const Extent& shape, Handle::Id type) const {
  const Handle link(H5Pcreate(H5P_LINK_CREATE), H5Pclose), creation(H5Pcreate(H5P_DATASET_CREATE), H5Pclose);
  checked(H5Pset_create_intermediate_group(link, 1));
  checked(H5Pset_char_encoding(link, H5T_CSET_UTF8));
  checked(H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY));
  checked(H5Pset_obj_track_times(creation, false));
  return Dataset({H5Dcreate2(handle_, name.c_str(), type, space_of(shape), link, creation, H5P_DEFAULT), H5Dclose});
}

Dataset File::make_list(const std::string& name, const std::vector<double>& values) const {
  const auto size = Index(values.size());
  Dataset list = make(name, {size});
  if (size > 0) list.write({0}, {size}, values);
  return list;
}

void File::make_vector(const std::string& name, const Extent& shape, const std::vector<std::string>& components,
                       bool single) const {
  Extent whole = shape, part = shape, first(shape.size() + 1);
  whole.push_back(3);
  part.push_back(1);
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE), H5Pclose), space = space_of(whole);
  checked(H5Pset_obj_track_times(creation, false));
  for (const std::string& component : components) {
    checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, sizes(first).data(), nullptr, sizes(part).data(), nullptr));
    checked(H5Pset_virtual(creation, space, ".", component.c_str(), space_of(shape)));
    ++first.back();
  }
  Handle(H5Dcreate2(handle_, name.c_str(), single ? H5T_IEEE_F32LE : H5T_IEEE_F64LE, space_of(whole), H5P_DEFAULT,
                    creation, H5P_DEFAULT),
         H5Dclose)
      .close();
}

void File::link(const std::string& name, const std::string& existing) const {
  checked(H5Lcreate_hard(handle_, existing.c_str(), handle_, name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

bool File::has(const std::string& name) const { return H5Lexists(handle_, name.c_str(), H5P_DEFAULT) > 0; }

std::vector<std::string> File::names() const {
  H5G_info_t root;
  checked(H5Gget_info(handle_, &root));
  std::vector<std::string> all;
  for (hsize_t k = 0; k < root.nlinks; ++k) {
    const auto get_name = [&](char* text, std::size_t room) {
      return checked(H5Lget_name_by_idx(handle_, ".", H5_INDEX_NAME, H5_ITER_INC, k, text, room, H5P_DEFAULT));
    };
    std::string& name = all.emplace_back(get_name(nullptr, 0), '\0');
    get_name(name.data(), name.size() + 1);
    const hid_t object = H5Oopen(handle_, name.c_str(), H5P_DEFAULT);  // A link may lead nowhere.
    if (object >= 0 && H5Iget_type(Handle(object, H5Oclose)) == H5I_GROUP) name += '/';
  }
  return all;
}

Dataset File::dataset(const std::string& name) const {
  Handle handle(H5Dopen2(handle_, name.c_str(), H5P_DEFAULT), H5Dclose);
  require_filters(handle, name);
  return Dataset(std::move(handle));
}

void File::set(const std::string& name, double value) const { set_attribute(handle_, name, H5T_NATIVE_DOUBLE, &value); }
void File::set(const std::string& name, Index value) const { set_attribute(handle_, name, H5T_NATIVE_INT64, &value); }
void File::set(const std::string& name, const std::string& value) const { set_text(handle_, name, value); }

bool File::has_attribute(const std::string& name) const { return checked(H5Aexists(handle_, name.c_str())) > 0; }

namespace {

void read_scalar(const Handle& file, const std::string& name, hid_t type, void* value) {
  const Handle attribute(H5Aopen(file, name.c_str(), H5P_DEFAULT), H5Aclose), space(H5Aget_space(attribute), H5Sclose);
  if (H5Sget_simple_extent_npoints(space) != 1)
    throw std::runtime_error("the attribute " + name + " is not a single value");
  checked(H5Aread(attribute, type, value));
}

}  // namespace

double File::number(const std::string& name) const {
  double value = 0;
  read_scalar(handle_, name, H5T_NATIVE_DOUBLE, &value);
  return value;
}

std::string File::text(const std::string& name) const {
  char* stored = nullptr;
  read_scalar(handle_, name, text_type(), &stored);
  std::string value = stored ? stored : "";
  H5free_memory(stored);
  return value;
}

}  // namespace shockmix::h5
