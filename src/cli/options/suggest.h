/* Finds the name that a misspelt word was meant to be. */
#ifndef POLARCONS_CLI_OPTIONS_SUGGEST_H
#define POLARCONS_CLI_OPTIONS_SUGGEST_H

#include "support/phrase.h"

#include <stddef.h>

/* Start from {.typed = word}. */
typedef struct {
    const char *typed;
    const char *nearest; /* null until a name comes close */
    size_t distance;
} suggestion;

void suggestion_consider(suggestion *guess, const char *name);
/* The list ends in null. */
void suggestion_consider_all(suggestion *guess, const char *const *names);
/* " (did you mean NAME?)", or "" when no name came close. */
phrase suggestion_text(const suggestion *guess);

#endif
