// The container of a glTF model: its JSON, and its buffers wherever they are.
#pragma once

#include <nlohmann/json.hpp>

#include "meshes/checked_model.hpp"

namespace rasterlab {

/// Members throw InputError, or nlohmann::json::exception where a value has the wrong type.
class GltfFile {
public:
    GltfFile(std::string_view bytes, ReadBeside read_beside, const Findings& findings);

    /// Entry `index` of a list at the top, such as "nodes".
    [[nodiscard]] const nlohmann::json& entry(const char* list, const nlohmann::json& index) const;
    /// A count or an offset. One that is missing is 0.
    [[nodiscard]] std::size_t amount(const nlohmann::json& object, const char* key) const;
    /// It is read at its first use.
    std::string_view buffer(const nlohmann::json& index);

    nlohmann::json root;

private:
    ReadBeside read_beside_;
    const Findings& findings_;
    std::string_view own_buffer_;  ///< of a binary file
    std::map<std::size_t, std::string> buffers_;
    std::size_t buffer_bytes_ = 0;
};

/// A binary glTF file with one buffer.
std::string binary_gltf(const nlohmann::json& root, std::string buffer);
void append_little_endian(std::string& bytes, std::size_t word);

}  // namespace rasterlab
