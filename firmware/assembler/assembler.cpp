#include "assembler/assembler.hpp"

#include <fmt/format.h>

#include "assembler/definitions.hpp"
#include "assembler/encoder.hpp"
#include "assembler/lexer.hpp"
#include "assembler/missing_characters.hpp"
#include "assembler/slips.hpp"

namespace rasterlab {
namespace {

using StatementKind = Statement::Kind;

class Assembly {
public:
    Assembly(const ParsedProgram& parsed, const MachineConfig& machine,
             const InstructionSet& instructions, Files& files, int test)
        : parsed_(parsed),
          machine_(machine),
          instructions_(instructions),
          test_(test),
          errors_(parsed.errors),
          symbols_(parsed, program_.resources),
          structure_(parsed, instructions, symbols_, errors_),
          definitions_(parsed, machine, files, symbols_, errors_, program_) {}

    Program run() {
        symbols_.predefine(machine_);
        select_statements(main_program);
        if (test_ != main_program) select_statements(test_);
        make_resources();
        each({StatementKind::instruction},
             [&](const Statement& statement) { structure_.read(statement); });
        structure_.close_blocks();
        place_labels();
        each({StatementKind::equ},
             [&](const Statement& statement) { settle_constant(statement.head); });
        fill_data();
        const std::vector<LabelUse> label_uses = encode();
        errors_.throw_if_any();
        warn_of_unloaded_colors();
        program_.sources = parsed_.sources;
        if (test_ == main_program) warn_of_slips(program_, machine_);
        warn_of_label_slips(program_, label_uses);
        warn_of_missing_characters(program_);
        program_.settings = parsed_.settings;
        program_.own_steps.assign(instructions_.own_steps().begin(),
                                  instructions_.own_steps().end());
        if (test_ != main_program) {
            const InputScript& input = parsed_.tests[to_size(test_)].input;
            program_.input = std::make_shared<const InputLog>(input.log);
            std::ranges::copy(input.warnings, std::back_inserter(program_.warnings));
        }
        return std::move(program_);
    }

private:
    template <typename Visit>
    void each(std::initializer_list<StatementKind> kinds, const Visit& visit) {
        for (const Statement* statement : statements_) {
            if (std::ranges::find(kinds, statement->kind) == kinds.end()) continue;
            errors_.attempt(statement->head.at, statement->macro_call, [&] { visit(*statement); });
        }
    }

    /// Leaves out a definition whose name is taken.
    void select_statements(int test) {
        for (const Statement& statement : parsed_.statements) {
            if (statement.test != test) continue;
            errors_.attempt(statement.head.at, statement.macro_call, [&] {
                if (!statement.defines_name() || symbols_.declare(statement))
                    statements_.push_back(&statement);
            });
        }
    }

    void settle_constant(const Token& name) {
        const Value value = symbols_.evaluate({&name, 1});
        const std::string& text = parsed_.spellings.text(name.value);
        if (value.kind != Value::Kind::register_number ||
            text != parsed_.spellings.name(name.value))
            return;
        std::string& names = program_.names.registers[to_size(value.number)];
        names += (names.empty() ? "" : "/") + text;
    }

    void make_resources() {
        each({StatementKind::font, StatementKind::image, StatementKind::palette,
              StatementKind::ramp, StatementKind::mesh, StatementKind::crop, StatementKind::frames,
              StatementKind::block, StatementKind::picture},
             [&](const Statement& statement) {
                 symbols_.mark_failed(statement.head);
                 symbols_.define(statement.head,
                                 {Value::Kind::resource, definitions_.define(statement)});
             });
    }

    /// A label names the data or the instruction that follows it.
    void place_labels() {
        std::vector<const Statement*> waiting;
        std::vector<std::pair<const Statement*, Value>> data_labels;
        int address = 0;
        int section = main_program;
        const auto place = [&](int value, bool is_data = false) {
            for (const Statement* label : waiting) {
                const Value named{Value::Kind::number, value, address};
                symbols_.define(label->head, named);
                if (is_data) data_labels.emplace_back(label, named);
            }
            waiting.clear();
        };
        each({StatementKind::label, StatementKind::instruction, StatementKind::word,
              StatementKind::space, StatementKind::words},
             [&](const Statement& statement) {
                 if (std::exchange(section, statement.test) != statement.test) {
                     place(address);
                     ++address;  // the halt before a test
                 }
                 if (statement.kind == StatementKind::label) {
                     waiting.push_back(&statement);
                 } else if (statement.kind == StatementKind::instruction) {
                     place(address);
                     address = place_code(statement, address);
                 } else {
                     if (!waiting.empty())
                         program_.names.data.push_back(
                             {int_size(program_.data),
                              parsed_.spellings.name(waiting.back()->head.value)});
                     const std::size_t first_label = data_labels.size();
                     place(int_size(program_.data), true);
                     if (statement.kind == StatementKind::words) {
                         add_words(statement, std::span(data_labels).subspan(first_label));
                     } else {
                         reserve_data(statement);
                     }
                 }
             });
        place(address);
        for (auto& [label, value] : data_labels) {
            value.data_words = data_words_from(value.number);
            symbols_.define(label->head, value);
        }
    }

    /// Gives the address after the statement's instructions.
    int place_code(const Statement& statement, int address) {
        const std::vector<Piece>* pieces = structure_.pieces_of(statement);
        if (pieces == nullptr) return address + 1;
        target_addresses_.resize(to_size(structure_.targets()));
        for (const Piece& piece : *pieces) {
            if (piece.mnemonic.empty()) {
                target_addresses_[to_size(std::get<Piece::Target>(piece.operands[0]).number)] =
                    address;
            } else {
                ++address;
            }
        }
        return address;
    }

    /// Up to the next label, and at least 1.
    [[nodiscard]] int data_words_from(int address) const {
        const auto& labels = program_.names.data;
        const auto next =
            std::ranges::upper_bound(labels, address, {}, &SourceNames::DataLabel::address);
        return std::max(1,
                        (next != labels.end() ? next->address : int_size(program_.data)) - address);
    }

    void reserve_data(const Statement& statement) {
        const std::vector<Tokens> operands = split_operands(parsed_.tokens_of(statement));
        const bool space = statement.kind == StatementKind::space;
        if (operands.empty() || (space && operands.size() > 1))
            throw StatementError{statement.head.at,
                                 space ? "expected .space COUNT" : "expected .word VALUE, ..."};
        const std::size_t words =
            space ? to_size(symbols_.number(operands[0], 0, max_data_words, "the number of words"))
                  : operands.size();
        grow_data(statement, words);
    }

    /// Its `labels` get the size of its table.
    void add_words(const Statement& statement,
                   std::span<std::pair<const Statement*, Value>> labels) {
        for (auto& [label, value] : labels)
            value.size = {1, 1};  // no more errors if the file is bad
        const WordTable table = definitions_.words(statement);
        grow_data(statement, table.words.size());
        std::ranges::copy_backward(table.words, program_.data.end());
        for (auto& [label, value] : labels) {
            value.size = {table.columns, int_size(table.words) / table.columns};
            symbols_.define(label->head, value);
        }
    }

    void grow_data(const Statement& statement, std::size_t words) {
        if (program_.data.size() + words > max_data_words) {
            errors_.give_up(statement.head.at,
                            fmt::format("the data is past the limit of {} words", max_data_words));
        }
        data_addresses_[&statement] = program_.data.size();
        program_.data.resize(program_.data.size() + words);
    }

    void fill_data() {
        using Limits = std::numeric_limits<std::int32_t>;
        each({StatementKind::word}, [&](const Statement& statement) {
            std::size_t address = data_addresses_[&statement];
            for (const Tokens operand : split_operands(parsed_.tokens_of(statement))) {
                program_.data[address++] =
                    symbols_.number(operand, Limits::min(), Limits::max(), "a word of data");
            }
        });
    }

    std::vector<LabelUse> encode() {
        Encoder encoder(parsed_, instructions_, symbols_, program_);
        const auto encode_section = [&](int test) {
            each({StatementKind::instruction}, [&](const Statement& statement) {
                if (statement.test != test) return;
                if (const std::vector<Piece>* pieces = structure_.pieces_of(statement)) {
                    encoder.encode_pieces(statement, *pieces, target_addresses_);
                } else {
                    encoder.encode(statement);
                }
            });
        };
        encode_section(main_program);
        if (test_ != main_program) {
            encoder.encode_halt(parsed_.tests[to_size(test_)].at);
            program_.entry = int_size(program_.code);
            encode_section(test_);
        }
        return encoder.label_uses();
    }

    void warn_of_unloaded_colors() {
        if (!program_.uses("image") || program_.uses("palette") || program_.uses("lut")) return;
        each({StatementKind::image}, [&](const Statement& statement) {
            if (palette_of(
                    program_.resources[to_size(symbols_.evaluate({&statement.head, 1}).number)])
                    .colors.empty())
                return;
            program_.warnings.push_back(
                {parsed_.sources->place(statement.head.at),
                 fmt::format("this image's colours are never loaded; add 'palette {}'",
                             parsed_.spellings.name(statement.head.value)),
                 true});
        });
    }

    const ParsedProgram& parsed_;
    const MachineConfig& machine_;
    const InstructionSet& instructions_;
    int test_;
    ErrorList errors_;
    Program program_;
    Symbols symbols_;
    Structure structure_;
    Definitions definitions_;
    std::vector<int> target_addresses_;
    std::vector<const Statement*> statements_;
    std::unordered_map<const Statement*, std::size_t> data_addresses_;
};

template <typename Item, typename Same, typename PlaceOf>
void require_same(const std::vector<Item>& before, const std::vector<Item>& after, const Same& same,
                  const PlaceOf& place_of) {
    const auto [old_one, new_one] = std::ranges::mismatch(before, after, same);
    if (old_one == before.end() && new_one == after.end()) return;
    throw InputError(place_of(new_one != after.end() ? *new_one : *old_one),
                     "a .machine or a .test cannot depend on the machine");
}

/// They were taken from the first reading, in order to make the machine.
void require_same_machines(const ParsedProgram& first, const ParsedProgram& second) {
    const auto require_same_settings = [](const auto& before, const auto& after) {
        require_same(
            before, after,
            [](const Setting& a, const Setting& b) { return a.assignment == b.assignment; },
            [](const Setting& setting) { return setting.place; });
    };
    require_same_settings(first.settings, second.settings);
    require_same(
        first.tests, second.tests,
        [](const TestBlock& a, const TestBlock& b) { return a.name == b.name; },
        [](const TestBlock& test) { return test.place; });
    for (std::size_t i = 0; i < first.tests.size(); ++i)
        require_same_settings(first.tests[i].settings, second.tests[i].settings);
}

}  // namespace

Program assemble(const ParsedProgram& parsed, const MachineConfig& machine,
                 const InstructionSet& instructions, Files& files, int test) {
    if (!parsed.needs_machine) return Assembly(parsed, machine, instructions, files, test).run();
    const auto whole =
        parse_program(parsed.sources->text(0), parsed.sources->name(0), files, &machine);
    require_same_machines(parsed, *whole);
    return Assembly(*whole, machine, instructions, files, test).run();
}

std::shared_ptr<const Program> assemble_text(std::string_view text, const MachineConfig& machine,
                                             const InstructionSet& instructions) {
    return std::make_shared<const Program>(
        assemble(*parse_program(std::string(text), "program", no_files()), machine, instructions,
                 no_files()));
}

}  // namespace rasterlab
