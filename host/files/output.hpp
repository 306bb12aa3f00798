// Writing files whole or not at all.
#pragma once

#include <string>
#include <string_view>

namespace rasterlab {

/// Whoever read our output has gone. The program ends without a word.
struct ClosedPipe {};

/// A regular file is written beside its place and renamed by `commit`, so until then an existing
/// one stays as it was. Devices, pipes and `-` are written directly.
/// Members throw InputError or ClosedPipe.
class OutputFile {
public:
    explicit OutputFile(std::string path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void write(std::string_view bytes);
    /// Hands over what is buffered, for a reader who is watching.
    void flush();
    void commit();
    /// Keeps an unfinished output: under its name if that is free, else with `.partial` added.
    /// Returns the name.
    std::string commit_partial();

private:
    void write_through(std::string_view bytes);
    [[noreturn]] void fail() const;

    std::string path_;
    std::string target_;     ///< `path_` with links followed
    std::string temporary_;  ///< empty if written directly, or once committed
    int descriptor_ = -1;
    std::string buffer_;
};

void write_file(const std::string& path, std::string_view bytes);
/// To standard output.
void print(std::string_view text);
/// A line on standard error. Never fails.
void notify(std::string_view line);
/// The same, for an error or warning that has no place.
void complain(const std::string& message, bool only_a_warning = false);

}  // namespace rasterlab
