/* The table of construction methods. Callers ask what a method can do, not which one it is. */
#include "run/options.h"

/* In the order of polarcons_method. */
#define METHODS(ROW)                                                                               \
    ROW("refined", .needs_channel = true)                                                          \
    ROW("greedy", .needs_channel = true, .counts_errors = true, .needs_margin = true)              \
    ROW("greedy-literal", .needs_channel = true, .counts_errors = true, .needs_margin = true)      \
    ROW("ga", .is_formula = true, .needs_channel = true, .has_costs = true, .is_gaussian = true)   \
    ROW("tv", .is_formula = true, .needs_channel = true, .has_costs = true)                        \
    ROW("bhattacharyya", .is_formula = true, .needs_channel = true, .has_costs = true)             \
    ROW("mc", .needs_channel = true, .counts_errors = true)                                        \
    ROW("5g", .is_formula = true)                                                                  \
    ROW("pw", .is_formula = true)                                                                  \
    ROW("rm", .is_formula = true)                                                                  \
    ROW("rm-polar", .is_formula = true, .needs_channel = true, .is_gaussian = true)                \
    ROW("de", .is_formula = true, .needs_channel = true, .has_costs = true)

#define NAME(name, ...) name,
#define TYPE(name, ...) {__VA_ARGS__},

const char *const method_names[] = {METHODS(NAME) NULL};
const method_type method_types[] = {METHODS(TYPE)};
