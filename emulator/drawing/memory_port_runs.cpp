// Any access to a row of runs reads all of it, and a write then stores all of it again.
#include "drawing/memory_port.hpp"
#include "surfaces/run_code.hpp"

namespace rasterlab {

void MemoryPort::read_runs(const SpanWrite& span) {
    const RunCode code(config_);
    const int runs = code.runs_in(memory_.drawn(), span.start.y);
    wait_for_end(move_up_to_last(line_address(span), code.words_for(runs), Direction::read),
                 Direction::read);
}

/// The row changes with its last word.
void MemoryPort::rewrite_runs(const SpanWrite& span) {
    const AccessRules::Slice slices = rules_.picture.all_slices();
    const WordRun run{slices};
    const WordLayout& layout = rules_.picture.layout();
    const Pixel planes = rules_.picture.planes();
    const bool replaces_row = span.width == layout.width() && span.coverage == nullptr &&
                              planes == layout.all_planes() && !span.paint.op.reads_destination();
    if (!replaces_row) read_runs(span);

    new_row_.visit([&]<typename Cell>(Grid<Cell>& row) {
        std::ranges::copy(memory_.drawn().cells<Cell>().row(span.start.y), row.cells().begin());
    });
    SpanWrite on_copy = span;
    on_copy.start.y = 0;
    const int right = span.start.x + span.width;
    new_row_.write(on_copy, span.start.x, right, planes, {});
    const RunCode code(config_);
    const int runs = code.runs_in(new_row_, 0);

    timeline_.work(runs * run_price_);
    const int words = code.words_for(runs);
    const Grant& last = move_up_to_last(line_address(span), words, Direction::write);
    change(span, run, span.start.x, right, last.end);
    wait_for_end(last, Direction::write);
    if (observer_ != nullptr)
        report({last.start, last.end, 0, words, last.row_was_open}, span, run, span.start.x, right);
}

}  // namespace rasterlab
