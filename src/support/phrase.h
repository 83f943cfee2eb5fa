/* Short texts for the user: phrases, and parsers' complaints. What does not fit is cut off. */
#ifndef POLARCONS_SUPPORT_PHRASE_H
#define POLARCONS_SUPPORT_PHRASE_H

#include <stdbool.h>

#ifdef __GNUC__
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define PRINTF_LIKE(position)
#endif

typedef struct {
    char text[400];
} phrase;

phrase phrase_of(const char *format, ...) PRINTF_LIKE(1);
void phrase_extend(phrase *words, const char *format, ...) PRINTF_LIKE(2);

/* Checks one of the library's rules. If `holds` is false, it writes the reason to `why` and returns
 * `status` from the enclosing function. That function must have a `phrase *why`, which may be
 * null. */
#define RULE(holds, status, ...)                                                                   \
    do {                                                                                           \
        if (!(holds)) {                                                                            \
            phrase_set(why, __VA_ARGS__);                                                          \
            return status;                                                                         \
        }                                                                                          \
    } while (0)
void phrase_set(phrase *words, const char *format, ...) PRINTF_LIKE(2);

/* Why a parser gave up. Parsers never print or exit, so tests and fuzzers can call them. */
typedef struct {
    bool out_of_memory; /* the input may well be sound */
    char text[600];     /* the place, the cause and the way out */
} problem;

void problem_describe(problem *why, const char *format, ...) PRINTF_LIKE(2);
void problem_extend(problem *why, const char *format, ...) PRINTF_LIKE(2);

/* Ends the refusal of an input that most likely means something else. */
#define AS_IS_ADVICE "; --as-is takes it literally"

/* REJECT and reject_for_memory describe the problem and yield false, for `return REJECT(...)`. */
#define REJECT(why, ...) (problem_describe(why, __VA_ARGS__), false)
static inline bool reject_for_memory(problem *why) {
    *why = (problem){.out_of_memory = true, .text = "out of memory"};
    return false;
}

#endif
