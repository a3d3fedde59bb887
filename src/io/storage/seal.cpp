#include "io/storage/seal.hpp"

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

struct PartSum {
  uLong sum = 0;
  Index bytes = 0;
};

/// The checksum is a CRC-32, since the CRCs of a file's parts can be combined.
Seals read_seals(const Path& path, const Ranks& ranks) {
  Seals seals{};
  PartSum own;
  ranks.collectively([&] {
    std::ifstream in(path, std::ios::binary);
    std::vector<char> piece(1 << 18);
    const auto read = [&](Index bytes) { return in.read(piece.data(), bytes).gcount(); };
    seals.stored.assign(piece.data(), read(seal_bytes));
    const Index part_bytes = in ? (Index(std::filesystem::file_size(path)) - seal_bytes) / ranks.size() + 1 : 0;
    if (in) in.seekg(seal_bytes + part_bytes * ranks.rank());
    while (const Index bytes = read(min(Index(piece.size()), part_bytes - own.bytes))) {
      own.sum = crc32(own.sum, reinterpret_cast<const Bytef*>(piece.data()), uInt(bytes));
      own.bytes += bytes;
    }
    if (!in && !in.eof()) throw std::system_error(errno, std::generic_category(), "it cannot be read");
  });
  uLong sum = 0;
  seals.file_bytes = Index(seals.stored.size());
  for (const PartSum& part : ranks.gather(std::vector{own})) {
    sum = crc32_combine(sum, part.sum, part.bytes);
    seals.file_bytes += part.bytes;
  }
  seals.due = fmt::format("{}{} bytes, CRC-32 {:08x}\n", seal_start, seals.file_bytes, sum);
  seals.due.resize(seal_bytes);
  return seals;
}

}  // namespace

void seal(const Path& path, const Ranks& ranks) {
  const std::string due = read_seals(path, ranks).due;
  ranks.collectively([&] {
    if (ranks.rank() == 0) File(path, O_WRONLY).append(due);
  });
}

void check_seal(const Path& path, const Ranks& ranks) {
  const auto [stored, due, file_bytes] = read_seals(path, ranks);
  if (stored == due) return;
  if (!starts_with(stored, seal_start)) throw std::runtime_error("it does not start as a checkpoint does");
  Index sealed_bytes = 0;
  std::from_chars(stored.data() + seal_start.size(), stored.data() + stored.size(), sealed_bytes);
  throw std::runtime_error(sealed_bytes == file_bytes
                               ? "its checksum is wrong"
                               : fmt::format("it has {} bytes, and was written with {}", file_bytes, sealed_bytes));
}

}  // namespace shockmix
