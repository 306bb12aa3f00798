#include <fmt/format.h>

#include "assembler/early_values.hpp"
#include "assembler/lexer.hpp"
#include "assembler/local_labels.hpp"
#include "assembler/macro.hpp"

namespace rasterlab {
namespace {

class Parser {
public:
    Parser(ParsedProgram& program, Files& files, const MachineConfig* machine)
        : program_(program), files_(files), early_(program, machine) {}

    void parse_file(int file) {
        open_files_.push_back(file);
        Cursor cursor{{file, 1, program_.sources->line_count(file) + 1}, {}};
        parse_lines(cursor);
        open_files_.pop_back();
    }

private:
    /// The lines still to read, of a file or of one use of a macro.
    struct Cursor {
        LineRange rest;
        Substitutions substitutions;
    };

    void parse_lines(Cursor& cursor) {
        while (cursor.rest.first < cursor.rest.end) {
            const Location line{cursor.rest.file, cursor.rest.first++, 1};
            const std::vector<Token> tokens = cursor.substitutions.applied_to(
                scan_line(*program_.sources, line, program_.spellings, program_.errors),
                max_expanded_tokens, program_.spellings);
            charge({line.file, line.line, line.line + 1}, tokens.size());
            program_.errors.attempt(tokens.empty() ? line : tokens.front().at, macro_call_,
                                    [&] { parse_line(tokens, cursor); });
        }
    }

    void charge(LineRange lines, std::size_t tokens) {
        for (int line = lines.first; line < lines.end; ++line)
            bytes_read_ += std::ssize(program_.sources->line(lines.file, line)) + 1;
        tokens_read_ += tokens;
        if (bytes_read_ <= max_expanded_bytes && tokens_read_ <= max_expanded_tokens) return;
        program_.errors.give_up(
            macro_call_.line != 0 ? macro_call_ : Location{lines.file, lines.first, 1},
            fmt::format("with its macros, repetitions and includes the program is past the limit "
                        "of {} MiB or {} tokens",
                        max_expanded_bytes >> 20, max_expanded_tokens));
    }

    void parse_line(Tokens tokens, Cursor& cursor) {
        for (; tokens.size() >= 2 && tokens[0].is_name() && tokens[1].is(":");
             tokens = tokens.subspan(2))
            add(Statement::Kind::label, tokens[0], {});
        if (tokens.empty() || tokens[0].kind == Token::Kind::invalid) return;
        const Token& head = tokens[0];
        if (!head.is_name())
            throw StatementError{head.at, "expected an instruction, a directive or a label"};
        const std::string word = lowercase(program_.spellings.name(head.value));
        if (word.starts_with('.')) {
            parse_directive(word, head, tokens.subspan(1), cursor);
        } else if (const auto macro = macros_.find(word); macro != macros_.end()) {
            // A macro hides an instruction, so a release that adds one breaks no program.
            expand(macro->second, head, tokens.subspan(1));
        } else {
            add(Statement::Kind::instruction, head, tokens.subspan(1));
        }
    }

    void add(Statement::Kind kind, const Token& head, Tokens operands) {
        program_.statements.push_back({kind, head, int_size(program_.tokens), int_size(operands),
                                       macro_call_, test_, int_size(program_.blocks)});
        program_.tokens.insert(program_.tokens.end(), operands.begin(), operands.end());
    }

    void parse_directive(const std::string& word, const Token& head, Tokens operands,
                         Cursor& cursor) {
        using Kind = Statement::Kind;
        static const std::map<std::string, Kind> definitions{
            {".equ", Kind::equ},         {".font", Kind::font},    {".image", Kind::image},
            {".palette", Kind::palette}, {".ramp", Kind::ramp},    {".mesh", Kind::mesh},
            {".crop", Kind::crop},       {".frames", Kind::frames}};
        if (const auto kind = definitions.find(word); kind != definitions.end()) {
            const Token& name = take_name(head, operands);
            add(kind->second, name, operands);
        } else if (word == ".word" || word == ".space") {
            add(word == ".word" ? Kind::word : Kind::space, head, operands);
        } else if (word == ".words") {
            add(Kind::words, head, operands);
        } else if (word == ".include") {
            const std::string& path = string_operand(head, operands);
            include(path, operands[0].at);
        } else if (word == ".machine") {
            const std::string& assignment = string_operand(head, operands);
            (test_ == main_program ? program_.settings : program_.tests.back().settings)
                .push_back({assignment, program_.sources->place(operands[0].at)});
        } else if (word == ".input" && !operands.empty()) {
            const std::string path = files_.resolve(string_operand(head, operands),
                                                    program_.sources->name(head.at.file));
            input_of_test(head).add_file(files_.read_text(path), path);
        } else if (word == ".else") {
            throw StatementError{head.at, "this .else is not the first of an .if"};
        } else if (LineOutline(word).opens_block()) {
            parse_block(word, head, operands, cursor);
        } else if (LineOutline(word).closes_block()) {
            throw StatementError{head.at, "there is no block to end here"};
        } else {
            throw StatementError{
                head.at,
                fmt::format(
                    "unknown directive '{}'{}", word,
                    suggestion(word,
                               {".equ",    ".word",  ".space", ".include", ".machine", ".macro",
                                ".bitmap", ".font",  ".image", ".palette", ".ramp",    ".mesh",
                                ".packed", ".test",  ".end",   ".picture", ".if",      ".else",
                                ".rept",   ".input", ".words", ".crop",    ".frames"}))};
        }
    }

    void parse_block(const std::string& word, const Token& head, Tokens operands, Cursor& cursor) {
        const LineRange rest = cursor.rest;
        const std::optional<LineRange> body =
            take_block(*program_.sources, cursor.rest, LineOutline(word).opens_rows());
        charge(body.value_or(rest), 0);
        if (!body) throw StatementError{head.at, fmt::format("this {} has no .end", word)};
        if (word == ".test") {
            parse_test(string_operand(head, operands), head.at, {*body, cursor.substitutions});
            return;
        }
        if (word == ".if") {
            choose_branch(head, operands, {*body, cursor.substitutions});
        } else if (word == ".rept") {
            repeat(head, operands, {*body, cursor.substitutions});
        } else if (word == ".input") {
            read_input_rows(head, *body);
        } else if (const Token& name = take_name(head, operands); word == ".macro") {
            define_macro(name, operands, *body);
        } else if (word == ".picture") {
            add(Statement::Kind::picture, name, operands);
            Resource& art = program_.blocks.emplace_back(Image{1, 1, {'.'}, {}, {}});
            art = read_picture_rows(*program_.sources, *body, head.at);
        } else {
            define_block(word, head, name, operands, *body);
        }
    }

    void define_block(const std::string& word, const Token& head, const Token& name,
                      Tokens operands, LineRange body) {
        // The name is defined even if the rows are wrong, so that its uses are not errors too.
        add(Statement::Kind::block, name, {});
        Resource& resource = program_.blocks.emplace_back(Bitmap{1, 1, {0}});
        if (operands.size() != (word == ".packed" ? 1 : 0)) {
            throw StatementError{head.at,
                                 word == ".packed"
                                     ? "expected .packed NAME, KIND"
                                     : "expected .bitmap NAME, and its rows on the next lines"};
        }
        resource = word == ".packed" ? read_packed_words(program_, body, operands[0])
                                     : read_bitmap_rows(*program_.sources, body, head.at);
    }

    void parse_test(const std::string& name, Location at, Cursor body) {
        if (test_ != main_program) throw StatementError{at, "a .test cannot be inside another"};
        test_ = int_size(program_.tests);
        program_.tests.push_back({name, at, program_.sources->place(at)});
        parse_lines(body);
        test_ = main_program;
    }

    InputScript& input_of_test(const Token& head) {
        if (test_ == main_program)
            throw StatementError{head.at, ".input belongs in a .test; a run takes --input FILE"};
        return program_.tests.back().input;
    }

    void read_input_rows(const Token& head, LineRange rows) {
        InputScript& input = input_of_test(head);
        const Sources& sources = *program_.sources;
        for (int line = rows.first; line < rows.end; ++line)
            input.add({sources.name(rows.file), line, sources.line(rows.file, line)});
    }

    std::optional<std::int32_t> early_number(Tokens tokens, std::int32_t low, std::int32_t high,
                                             std::string_view what) {
        const std::optional<std::int32_t> value = early_.number(tokens, test_, low, high, what);
        program_.needs_machine |= !value;
        return value;
    }

    void parse_nested(const Token& head, Cursor body) {
        if (++block_depth_ > max_block_depth)
            program_.errors.give_up(
                head.at, fmt::format(".if and .rept are nested deeper than the limit of {}",
                                     max_block_depth));
        parse_lines(body);
        --block_depth_;
    }

    void choose_branch(const Token& head, Tokens condition, Cursor body) {
        using Limits = std::numeric_limits<std::int32_t>;
        if (split_operands(condition).size() != 1)
            throw StatementError{head.at, "expected .if VALUE"};
        const auto [then, otherwise] = split_at_else(*program_.sources, body.rest);
        if (otherwise.first > then.end &&
            LineOutline(program_.sources->line(then.file, then.end)).has_operands)
            throw StatementError{{then.file, then.end, 1},
                                 ".else takes nothing; put another .if on the next line"};
        const auto value = early_number(condition, Limits::min(), Limits::max(), "the condition");
        if (value)
            parse_nested(head, {*value != 0 ? then : otherwise, std::move(body.substitutions)});
    }

    /// The body is a macro, whose one parameter is the counter.
    void repeat(const Token& head, Tokens header, const Cursor& body) {
        const std::vector<Tokens> operands = split_operands(header);
        const bool counts = operands.size() == 2 && operands[1].size() == 1;
        if (operands.size() != 1 && !counts)
            throw StatementError{head.at, "expected .rept COUNT[, COUNTER]"};
        const Macro macro(program_, head, counts ? operands[1] : Tokens{}, body.rest);
        const int times =
            early_number(operands[0], 0, max_repetitions, "the number of repetitions").value_or(0);
        for (int i = 0; i < times; ++i) {
            const Token counter{Token::Kind::number, i, head.at};
            charge({head.at.file, head.at.line, head.at.line + 1}, header.size());
            parse_nested(head,
                         {body.rest, macro.bind(head, {&counter, counts ? 1U : 0U}, ++macro_uses_,
                                                program_.spellings, body.substitutions)});
        }
    }

    void define_macro(const Token& name, Tokens header, LineRange body) {
        const auto [macro, is_new] = macros_.try_emplace(
            lowercase(program_.spellings.name(name.value)), program_, name, header, body);
        if (is_new) program_.macro_names.push_back(macro->first);
        // A file that is included twice defines its macros twice, at the same place.
        if (is_new || macro->second.defined_at() == name.at) return;
        throw StatementError{name.at,
                             fmt::format("the macro '{}' is already defined, at {}", macro->first,
                                         program_.sources->reference(macro->second.defined_at()))};
    }

    void expand(const Macro& macro, const Token& call, Tokens arguments) {
        if (macro_depth_ == max_macro_depth) {
            program_.errors.give_up(
                call.at,
                fmt::format(
                    "macros are nested deeper than the limit of {}; does this one use itself?",
                    max_macro_depth));
        }
        Cursor body{macro.body(), macro.bind(call, arguments, ++macro_uses_, program_.spellings)};
        if (macro_depth_++ == 0) macro_call_ = call.at;
        parse_lines(body);
        if (--macro_depth_ == 0) macro_call_ = {};
    }

    void include(const std::string& written, Location at) {
        const std::string path = files_.resolve(written, program_.sources->name(at.file));
        int file = 0;
        while (file < program_.sources->count() && program_.sources->name(file) != path) ++file;
        if (std::ranges::find(open_files_, file) != open_files_.end())
            throw StatementError{at, fmt::format("'{}' includes itself", path)};
        if (int_size(open_files_) > max_include_depth) {
            program_.errors.give_up(
                at,
                fmt::format("includes are nested deeper than the limit of {}", max_include_depth));
        }
        if (file == program_.sources->count()) program_.sources->add(path, files_.read_text(path));
        parse_file(file);
    }

    /// Removes the name that a directive defines, and the comma after it.
    const Token& take_name(const Token& head, Tokens& operands) const {
        if (operands.empty() || !operands[0].is_name()) {
            throw StatementError{
                operands.empty() ? head.at : operands[0].at,
                fmt::format("expected a name after {}", program_.spellings.name(head.value))};
        }
        const Token& name = operands[0];
        operands = operands.subspan(
            operands.size() > 1 && (operands[1].is(",") || operands[1].is("=")) ? 2 : 1);
        return name;
    }

    [[nodiscard]] const std::string& string_operand(const Token& head, Tokens operands) const {
        if (!operands.empty() && operands.back().kind == Token::Kind::invalid)
            throw StatementError{};
        if (operands.size() != 1 || operands[0].kind != Token::Kind::string) {
            throw StatementError{operands.empty() ? head.at : operands[0].at,
                                 fmt::format("{} takes one string, in double quotes",
                                             program_.spellings.name(head.value))};
        }
        return program_.spellings.text(operands[0].value);
    }

    ParsedProgram& program_;
    Files& files_;
    EarlyValues early_;
    std::map<std::string, Macro> macros_;
    std::vector<int> open_files_;
    Location macro_call_;
    int macro_depth_ = 0;
    int block_depth_ = 0;
    int macro_uses_ = 0;
    int test_ = main_program;
    std::int64_t bytes_read_ = 0;
    std::size_t tokens_read_ = 0;
};

}  // namespace

std::unique_ptr<const ParsedProgram> parse_program(std::string text, std::string file_name,
                                                   Files& files, const MachineConfig* machine) {
    auto program = std::make_unique<ParsedProgram>();
    Parser(*program, files, machine)
        .parse_file(program->sources->add(std::move(file_name), std::move(text)));
    separate_local_labels(*program);
    return program;
}

}  // namespace rasterlab
