#include "cli/options/suggest.h"

#include "support/common.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST = 32 };

static bool same_letter(char one, char other) {
    return tolower((unsigned char)one) == tolower((unsigned char)other);
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                             cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a_length][b_length];
}

void suggestion_consider(suggestion *guess, const char *name) {
    const char *typed = guess->typed + strspn(guess->typed, "-");
    const char *bare = name + strspn(name, "-");
    const size_t typed_length = MIN(strcspn(typed, "=@"), LONGEST);
    const size_t length = MIN(strlen(bare), LONGEST);
    size_t distance = edit_distance(typed, typed_length, bare, length);
    if (typed_length >= 3 && strncmp(typed, bare, typed_length) == 0) {
        distance = MIN(distance, 1); /* an abbreviation */
    }
    if (distance <= (length + 1) / 3 && (!guess->nearest || distance < guess->distance)) {
        guess->nearest = name;
        guess->distance = distance;
    }
}

void suggestion_consider_all(suggestion *guess, const char *const *names) {
    for (; *names; names++) {
        suggestion_consider(guess, *names);
    }
}

phrase suggestion_text(const suggestion *guess) {
    return guess->nearest ? phrase_of(" (did you mean %s?)", guess->nearest) : (phrase){""};
}
