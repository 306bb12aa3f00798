#include "assembler/error_list.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rasterlab {

void ErrorList::add(Location at, const std::string& message, Location macro_call) {
    const bool on_calling_line = at.file == macro_call.file && at.line == macro_call.line;
    if (std::ranges::any_of(
            entries_, [&](const Entry& entry) { return entry.at == at && entry.cause == message; }))
        return;
    append({at,
            message,
            {sources_->place(at),
             message + (on_calling_line ? "" : sources_->call_note(macro_call))}});
}

void ErrorList::add_from_file(Location at, const InputError& error) {
    const InputError placed = error.at(sources_->place(at));
    for (const Diagnostic& diagnostic : placed.diagnostics())
        append({at, diagnostic.message, diagnostic});
}

void ErrorList::append(Entry entry) {
    if (entries_.size() == most_errors)
        give_up(entry.at, fmt::format("giving up after {} errors", most_errors));
    entries_.push_back(std::move(entry));
}

std::vector<Diagnostic> ErrorList::in_order() const {
    std::vector<Entry> sorted = entries_;
    std::ranges::stable_sort(sorted, {}, &Entry::at);
    std::vector<Diagnostic> diagnostics;
    std::ranges::transform(sorted, std::back_inserter(diagnostics), &Entry::diagnostic);
    return diagnostics;
}

void ErrorList::give_up(Location at, const std::string& message) {
    given_up_ = true;
    std::vector<Diagnostic> diagnostics = in_order();
    diagnostics.push_back({sources_->place(at), message});
    throw InputError(std::move(diagnostics));
}

void ErrorList::throw_if_any() const {
    if (!entries_.empty()) throw InputError(in_order());
}

}  // namespace rasterlab
