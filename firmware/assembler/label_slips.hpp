// Warnings about a label that stands where its address is probably not meant.
#pragma once

#include "program/program.hpp"

namespace rasterlab {

/// A label that is a whole operand, or part of a formula.
struct LabelUse {
    std::string name;
    Location at;
    int data_words = 0;          ///< 0 for a label of code
    int operation = 0;           ///< index into `Program::code`
    int argument = 0;            ///< index into `Program::arguments`
    bool is_in_formula = false;  ///< then only `name` and `at` are set
};

void warn_of_label_slips(Program& program, std::span<const LabelUse> uses);

}  // namespace rasterlab
