#pragma once

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <functional>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/count.h"

namespace domainome {

struct TextFaults {
  Count nul_line = 0;   // the first line that holds a NUL; 0 for none
  Count long_line = 0;  // the first that is too long
};

inline TextFaults check_text(std::string_view text, std::size_t longest) {
  const auto line_at = [&](std::size_t at) {
    return std::count(text.begin(), text.begin() + at, '\n') + 1;
  };
  const std::size_t nul = text.find('\0');
  if (nul != std::string_view::npos) return {line_at(nul), 0};
  for (std::size_t at = 0; at + longest < text.size();) {
    const std::size_t end = text.substr(at, longest + 1).find_last_of("\r\n");
    if (end == std::string_view::npos) return {0, line_at(at)};
    at += end + 1;
  }
  return {};
}

enum class Unpacked : std::uint8_t { whole, damaged, too_large };

// Inflates every member of a gzip archive, up to `most` bytes. zlib's gzread()
// would take a later member with a damaged header for the end.
inline Unpacked gunzip(std::string_view archive, std::size_t most,
                       std::string& text, const std::function<void()>& poll) {
  z_stream stream{};
  text.clear();
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream,
                                                             inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(archive.data());
  stream.avail_in = static_cast<uInt>(archive.size());
  std::vector<char> piece(1U << 18U);
  for (std::size_t round = 1; text.size() <= most; ++round) {
    stream.next_out = reinterpret_cast<Bytef*>(piece.data());
    stream.avail_out = static_cast<uInt>(piece.size());
    const int status = inflate(&stream, Z_NO_FLUSH);
    text.append(piece.data(), piece.size() - stream.avail_out);
    if (round % 16 == 0) poll();
    if (status == Z_OK) continue;
    if (status != Z_STREAM_END) return Unpacked::damaged;
    // Some tools pad an archive with zeros.
    const std::string_view rest =
        archive.substr(archive.size() - stream.avail_in);
    if (rest.find_first_not_of('\0') == std::string_view::npos) break;
    inflateReset(&stream);
  }
  return text.size() > most ? Unpacked::too_large : Unpacked::whole;
}

// Reads plain and gzip files, one after another, into the same memory.
class FileBuffer {
 public:
  // Gives nothing if the file cannot be read, is damaged or is too large.
  std::optional<std::string_view> read(const std::string& path,
                                       std::size_t most,
                                       const std::function<void()>& poll) {
    std::ifstream file(path, std::ios::binary);
    constexpr std::streamsize step = 1U << 22U;
    std::size_t size = 0;
    for (; file && size <= most; poll()) {
      bytes_.resize(std::max(bytes_.size(), size + step));
      size += as_index(file.read(bytes_.data() + size, step).gcount());
    }
    if (!file.eof() || file.bad() || size > most) return std::nullopt;
    const std::string_view content(bytes_.data(), size);
    if (content.substr(0, 2) != "\x1F\x8B") return content;
    if (gunzip(content, most, text_, poll) != Unpacked::whole)
      return std::nullopt;
    return text_;
  }

 private:
  std::vector<char> bytes_;
  std::string text_;
};

}  // namespace domainome
