#include "guide/glossary.hpp"

#include <span>

#include "support/embedded_file.hpp"
#include "support/text.hpp"

namespace rasterlab {

std::span<const EmbeddedFile> glossary_page();

namespace {

/// Without Markdown's marks, and with only the text of each link.
std::string without_marks(std::string_view markdown) {
    std::string text(trim(markdown));
    for (std::size_t link = text.find("]("); link != std::string::npos; link = text.find("]("))
        text.erase(link, text.find(')', link) + 1 - link);
    std::erase_if(text, [](char c) { return c == '[' || c == '*' || c == '`'; });
    return text;
}

std::vector<GlossaryEntry> read_glossary() {
    std::vector<GlossaryEntry> entries;
    for (const std::string_view line : split(glossary_page().front().text, '\n')) {
        const std::vector<std::string_view> cells = split(line, '|');
        if (line.starts_with("| "))
            entries.push_back({without_marks(cells.at(1)), without_marks(cells.at(2))});
    }
    entries.erase(entries.begin());  // the table's heading
    return entries;
}

}  // namespace

const std::vector<GlossaryEntry>& glossary() {
    static const std::vector<GlossaryEntry> entries = read_glossary();
    return entries;
}

}  // namespace rasterlab
