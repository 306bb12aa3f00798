#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>

#include "description/monitor.hpp"
#include "description/parts.hpp"
#include "support/diagnostic.hpp"
#include "support/embedded_file.hpp"

namespace rasterlab {

/// The machine files that are built in.
std::span<const EmbeddedFile> presets();

/// A machine while it is put together from presets, files and options. Remembers where each key
/// was set, so that an error between two keys can point at one. All members throw InputError.
class Description {
public:
    /// Finds a mode that is not a name: `reference` is `FILE` or `FILE#NAME`, set at `place`.
    using ModeFileReader =
        std::function<VideoTiming(std::string_view reference, const Place& place)>;

    struct File {
        std::string name;      ///< for messages, and for the files that it names
        std::string identity;  ///< the same for all names of one file
        std::string text;      ///< UTF-8
    };
    /// Reads the machine file that is called `name` at `place`. Nothing if `name` is no file's.
    using FileReader =
        std::function<std::optional<File>(const std::string& name, const Place& place)>;

    static constexpr std::size_t max_nested_files = 16;

    explicit Description(ModeFileReader read_mode_file = {}, FileReader read_file = {});

    /// Starts again from the named preset.
    void load_preset(std::string_view name);
    /// Starts again from a preset or, if there is none of that name, a machine file.
    void load_base(const std::string& name);
    /// Applies a machine file (UTF-8) and reports all of its errors.
    void load_file(std::string_view text, const std::string& file_name);

    void set(const Key& key, const KeyValue& value, const Place& place = {});
    /// Applies `KEY=VALUE`.
    void assign(std::string_view assignment, const Place& place = {});
    /// Sets the monitor's range of rates. Its own modes count until one of those keys is set again.
    void connect(MonitorClaims monitor);

    /// The keys as they stand, which may contradict each other.
    [[nodiscard]] const MachineConfig& draft() const { return config_; }
    /// The finished machine, with its timing, checked as a whole.
    [[nodiscard]] MachineConfig resolve() const;
    /// Whether a file or an assignment has set the key, rather than a preset or a part.
    [[nodiscard]] bool is_given(const Key& key) const { return origins_.contains(key.name); }

    /// About keys that are valid, but probably do not do what their user meant.
    [[nodiscard]] std::vector<Diagnostic> advice() const;
    /// About assigned keys that this machine does not use. A file may hold keys for other machines.
    [[nodiscard]] std::vector<Diagnostic> ignored_settings() const;
    /// Both of those.
    [[nodiscard]] std::vector<Diagnostic> warnings() const;

private:
    struct Origin {
        Place place;
        int order = 0;
        bool is_in_file = false;
    };
    /// The files being read, each the base of the one before.
    using Chain = std::vector<const File*>;

    void load_base(const std::string& name, const Place& place, Chain chain);
    void load_file(std::string_view text, const std::string& file_name, const Chain& chain);
    void set_mode(const std::string& mode, const Place& place);
    void apply_part();
    void forget_inherited_part(const Place& place);
    [[nodiscard]] std::string keys_kept_from_part() const;
    void follow_memory_kind(MemoryConfig& memory) const;
    void replace_other_rate(const Key& key, const Place& place);
    [[nodiscard]] VideoTiming adjusted_timing() const;
    [[nodiscard]] Place latest_place(const std::vector<std::string>& keys) const;

    MachineConfig config_;
    ModeFileReader read_mode_file_;
    FileReader read_file_;
    std::map<std::string, Origin, std::less<>> origins_;
    std::vector<Diagnostic> replaced_rates_;
    KeySettings before_part_;
    MonitorClaims monitor_;
    bool board_has_clock_ = false;  ///< also a preset's, which `origins_` forgets
    int assignments_ = 0;
};

/// The default machine changed by `KEY=VALUE` assignments.
MachineConfig machine_with(const std::vector<std::string>& assignments,
                           std::string_view preset = "default");

/// A machine file that gives `config` again. It lists every key and needs no other file.
std::string to_machine_file(const MachineConfig& config);

}  // namespace rasterlab
