// Resources as words. docs/binary-format.md has the layout.
#pragma once

#include "program/resources.hpp"
#include "program/words.hpp"

namespace rasterlab {

void put_string(Words& words, std::string_view text);
std::string read_string(WordReader& reader);

Words encode_resource(const Resource& resource);
/// `kind` is an index of `Resource`. Uses up all of `reader`, or throws InputError.
Resource decode_resource(std::size_t kind, WordReader reader);

/// Sets `image.stored_words`: its pixels packed, or run-length encoded if that is shorter.
void measure_storage(Image& image);

}  // namespace rasterlab
