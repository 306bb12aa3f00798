#pragma once

#include "guide/player.hpp"
#include "web/bridge/work.hpp"

namespace rasterlab {

/// The C++ side of the web page. It answers the requests that page/protocol.ts lists.
class Bridge {
public:
    /// Throws InputError, and then what ran goes on.
    Json answer(const std::string& kind, const Json& request);

    /// Those that go with the last answer: a file, or a picture as red, green, blue and alpha.
    std::string bytes;

private:
    Json load(const Json& request);
    Json change(const Json& request);
    Json advance(const Json& request);
    Json command(const Json& request);
    Json input(const Json& request);
    Json describe_bus(const Json& request);
    Json run_to_frame(const Json& request);

    /// Gives its size, and its shape on the screen.
    Json send_picture(const Grid<Rgb>& picture, double aspect_ratio);
    Json draw(const Json& request);
    /// Another than the one that runs, for a question about its machine.
    [[nodiscard]] Project project_for(const Json& request) const;
    Player& player();

    InstructionSet instructions_;
    std::optional<Project> project_;
    std::optional<Player> player_;
    std::vector<std::string> printed_;  ///< since the last picture
    std::string drawn_;                 ///< differs for each picture that can differ
};

}  // namespace rasterlab
