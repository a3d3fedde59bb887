#include "output/seal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <zlib.h>

#include <charconv>
#include <fstream>
#include <system_error>
#include <vector>

#include "support/text.hpp"

namespace shockmix {
namespace {

constexpr std::string_view seal_start = "shockmix checkpoint of ";

struct Seals {
  std::string stored, due;
  Index file_bytes;
};

/// A CRC-32, since those of a file's parts can be combined: each writer of a shared file may sum its own.
Seals read_seals(const Path& path) {
  std::ifstream in(path, std::ios::binary);
  std::vector<char> piece(1 << 18);
  const auto read = [&](Index bytes) { return in.read(piece.data(), bytes).gcount(); };
  Seals seals{{}, {}, read(seal_bytes)};
  seals.stored.assign(piece.data(), seals.file_bytes);
  uLong sum = 0;
  while (const Index bytes = read(Index(piece.size()))) {
    sum = crc32(sum, reinterpret_cast<const Bytef*>(piece.data()), uInt(bytes));
    seals.file_bytes += bytes;
  }
  if (!in.eof()) throw std::system_error(errno, std::generic_category(), "it cannot be read");
  seals.due = fmt::format("{}{} bytes, CRC-32 {:08x}\n", seal_start, seals.file_bytes, sum);
  seals.due.resize(seal_bytes);
  return seals;
}

}  // namespace

void seal(const Path& path) { File(path, O_WRONLY).append(read_seals(path).due); }

void check_seal(const Path& path) {
  const auto [stored, due, file_bytes] = read_seals(path);
  if (stored == due) return;
  if (!starts_with(stored, seal_start)) throw std::runtime_error("it does not start as a checkpoint does");
  Index sealed_bytes = 0;
  std::from_chars(stored.data() + seal_start.size(), stored.data() + stored.size(), sealed_bytes);
  throw std::runtime_error(sealed_bytes == file_bytes
                               ? "its checksum is wrong"
                               : fmt::format("it has {} bytes, and was written with {}", file_bytes, sealed_bytes));
}

}  // namespace shockmix
