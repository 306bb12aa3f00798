#include "waveforms/dump_stream.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <memory>
#include <system_error>
#include <utility>
#include <vector>

#include "support/diagnostic.hpp"
#include "support/numbers.hpp"

namespace rasterlab {
namespace {

/// A file, standard input, or what `fst2vcd` prints.
class RawDump {
public:
    RawDump(const std::string& path, DumpProgress progress)
        : name_(path == "-" ? "<stdin>" : path),
          progress_(std::move(progress)),
          descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor_ < 0) fail_with(errno);
        struct stat status{};
        if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) size_ = status.st_size;
    }
    ~RawDump() {
        close(descriptor_);
        if (converter_ == 0) return;
        kill(converter_, SIGTERM);
        waitpid(converter_, nullptr, 0);
    }
    RawDump(const RawDump&) = delete;
    RawDump& operator=(const RawDump&) = delete;

    [[noreturn]] void fail(const std::string& cause) const { throw InputError({name_}, cause); }

    /// The first bytes, which `read` then gives again.
    std::string_view peek() {
        std::array<char, 16> bytes{};
        for (std::size_t got = 1; got > 0 && ahead_.size() < bytes.size();) {
            got = read_new(bytes);
            ahead_.append(bytes.data(), got);
        }
        return ahead_;
    }

    std::size_t read(std::span<char> room) {
        if (ahead_.empty()) return read_new(room);
        const std::size_t size = ahead_.copy(room.data(), room.size());
        ahead_.erase(0, size);
        return size;
    }

    void convert_from_fst() {
        if (size_ == 0 || name_ == "<stdin>")
            fail("FST cannot be read from a pipe; name the file, or pipe VCD");
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_with(errno);
        close(std::exchange(descriptor_, ends[0]));
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
        std::string program = "fst2vcd";
        std::string file = std::filesystem::absolute(name_).string();
        const std::array<char*, 3> arguments{program.data(), file.data(), nullptr};
        pid_t child = 0;
        const int error =
            posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
        posix_spawn_file_actions_destroy(&actions);
        close(ends[1]);
        if (error != 0)
            fail("reading FST needs the program fst2vcd, which comes with GTKWave; or dump VCD");
        converter_ = child;
        ahead_.clear();
        size_ = 0;
    }

private:
    [[noreturn]] void fail_with(int error) const {
        fail("cannot read it: " + std::generic_category().message(error));
    }

    std::size_t read_new(std::span<char> room) {
        constexpr int patience_ms = 50;
        for (;;) {
            if (progress_)
                progress_(size_ > 0 ? static_cast<double>(done_) / static_cast<double>(size_) : -1,
                          done_);
            pollfd waiting{descriptor_, POLLIN, 0};
            if (poll(&waiting, 1, patience_ms) <= 0) continue;
            const ssize_t got = ::read(descriptor_, room.data(), room.size());
            if (got < 0 && errno != EINTR && errno != EAGAIN) fail_with(errno);
            if (got < 0) continue;
            if (got == 0) check_converter();
            done_ += got;
            return to_size(got);
        }
    }

    void check_converter() {
        int status = 0;
        if (converter_ != 0 && waitpid(std::exchange(converter_, 0), &status, 0) > 0 && status != 0)
            fail("fst2vcd cannot read it; FST is whole only when its simulation has ended");
    }

    std::string name_;
    DumpProgress progress_;
    int descriptor_;
    pid_t converter_ = 0;
    std::int64_t size_ = 0;  ///< 0 for a pipe
    std::int64_t done_ = 0;
    std::string ahead_;
};

class GzipDump {
public:
    explicit GzipDump(std::shared_ptr<RawDump> raw) : raw_(std::move(raw)) {
        constexpr int gzip_window = MAX_WBITS + 16;
        if (inflateInit2(&zlib_, gzip_window) != Z_OK) throw std::bad_alloc();
    }
    ~GzipDump() { inflateEnd(&zlib_); }
    GzipDump(const GzipDump&) = delete;
    GzipDump& operator=(const GzipDump&) = delete;

    DumpPiece read(std::span<char> room) {
        zlib_.next_out = std::bit_cast<Bytef*>(room.data());
        zlib_.avail_out = static_cast<uInt>(room.size());
        for (;;) {
            const uInt before = zlib_.avail_in;
            const int status = inflate(&zlib_, Z_NO_FLUSH);
            if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
                raw_->fail("its gzip packing is broken");
            if (zlib_.avail_in != before || status == Z_STREAM_END)
                is_in_member_ = status != Z_STREAM_END;
            if (status == Z_STREAM_END) inflateReset(&zlib_);  // another member may follow
            if (zlib_.avail_out < room.size()) return {room.size() - zlib_.avail_out};
            if (zlib_.avail_in > 0) continue;
            zlib_.next_in = std::bit_cast<Bytef*>(packed_.data());
            zlib_.avail_in = static_cast<uInt>(raw_->read(packed_));
            if (zlib_.avail_in == 0) return {0, is_in_member_};
        }
    }

private:
    std::shared_ptr<RawDump> raw_;
    std::vector<char> packed_ = std::vector<char>(std::size_t{1} << 16U);
    z_stream zlib_{};
    bool is_in_member_ = false;
};

/// FST begins with its header block, which has a fixed length, or with a block that packs the rest.
bool is_fst(std::string_view start) {
    using namespace std::string_view_literals;
    return start.starts_with("\0\0\0\0\0\0\0\x01\x49"sv) || start.starts_with("\xFE\0\0\0"sv);
}

}  // namespace

DumpStream open_dump(const std::string& path, DumpProgress progress) {
    auto raw = std::make_shared<RawDump>(path, std::move(progress));
    const std::string start(raw->peek());
    if (start.starts_with("\x1F\x8B"))
        return [gzip = std::make_shared<GzipDump>(raw)](std::span<char> room) {
            return gzip->read(room);
        };
    if (start.starts_with("GHDLwave")) raw->fail("this is GHDL's own format; run GHDL with --vcd");
    if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF"))
        raw->fail(
            "it is in UTF-16; let the simulator write the file itself, without a redirection");
    if (is_fst(start)) raw->convert_from_fst();
    return [raw](std::span<char> room) { return DumpPiece{raw->read(room)}; };
}

DumpStream stream_of(std::string_view text) {
    return [text](std::span<char> room) mutable {
        const std::size_t size = text.copy(room.data(), room.size());
        text.remove_prefix(size);
        return DumpPiece{size};
    };
}

}  // namespace rasterlab
