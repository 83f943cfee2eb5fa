/* Reads JSON in place, without allocating. json_check validates the text once. After that, a value
 * is a pointer to its first character. */
#ifndef POLARCONS_FORMAT_TEXT_JSON_READ_H
#define POLARCONS_FORMAT_TEXT_JSON_READ_H

#include "support/phrase.h"

#include <stddef.h>
#include <stdint.h>

enum { JSON_MAX_DEPTH = 32 };

typedef const char *json_value;

/* Where an object starts, past any comments, titles and a Markdown fence; else null. */
json_value json_find(const char *text);
bool json_check(const char *text, json_value *root, problem *why);

/* Each gives null where there is no such value; a member that is null counts as absent. */
json_value json_member(json_value object, const char *key);
json_value json_first(json_value array);
json_value json_next(json_value element);
/* To walk an object: json_keyed gives a key's value, and json_next of that value the next key. */
json_value json_first_key(json_value object);
json_value json_keyed(json_value key);
/* Just past the value. */
const char *json_end(json_value value);

/* Each is false if the value is absent, of another type, or does not fit. */
bool json_as_real(json_value value, double *real);
bool json_as_count(json_value value, uint64_t *count);
/* Also takes a number's spelling. Escapes beyond ASCII become '?': no field needs them. */
bool json_as_text(json_value value, char *text, size_t capacity);

/* These read optional members. An absent member leaves the result unchanged, and an invalid one is
 * refused. */
bool json_real_member(json_value object, const char *key, double least, double most, double *real,
                      problem *why);
bool json_count_member(json_value object, const char *key, uint64_t least, uint64_t most,
                       uint64_t *count, problem *why);
bool json_name_member(json_value object, const char *key, const char *const *names, int *index,
                      problem *why);

#endif
