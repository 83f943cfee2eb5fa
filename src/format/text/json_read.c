#include "format/text/json_read.h"

#include "format/names.h"
#include "format/text/scan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

static const char *skip_space(const char *at) {
    return at + strspn(at, " \t\n");
}

/* The pass_ functions advance *at over what they name. On false, *at is the fault. */
static bool pass_string(const char **at) {
    if (**at != '"') {
        return false;
    }
    for (++*at; **at != '"'; ++*at) {
        if ((unsigned char)**at < ' ') {
            return false;
        }
        if (**at == '\\') {
            ++*at;
            if (**at == '\0' || !strchr("\"\\/bfnrtu", **at) ||
                (**at == 'u' && strspn(*at + 1, "0123456789abcdefABCDEF") < 4)) {
                return false;
            }
        }
    }
    ++*at;
    return true;
}

static bool pass_digits(const char **at) {
    const size_t count = strspn(*at, DIGITS);
    *at += count;
    return count > 0;
}

static bool pass_character(const char **at, char character) {
    const bool present = **at == character;
    *at += present;
    return present;
}

static bool pass_number(const char **at) {
    pass_character(at, '-');
    if (!(pass_character(at, '0') || pass_digits(at)) ||
        (pass_character(at, '.') && !pass_digits(at))) {
        return false;
    }
    if (!pass_character(at, 'e') && !pass_character(at, 'E')) {
        return true;
    }
    *at += **at == '+' || **at == '-';
    return pass_digits(at);
}

static bool pass_scalar(const char **at) {
    static const char *const literals[] = {"true", "false", "null"};
    for (size_t i = 0; i < COUNT_OF(literals); i++) {
        if (strncmp(*at, literals[i], strlen(literals[i])) == 0) {
            *at += strlen(literals[i]);
            return true;
        }
    }
    return **at == '"' ? pass_string(at) : pass_number(at);
}

static bool pass_key(const char **at) {
    if (!pass_string(at)) {
        return false;
    }
    *at = skip_space(*at);
    if (!pass_character(at, ':')) {
        return false;
    }
    *at = skip_space(*at);
    return true;
}

static bool pass_value(const char **at) {
    char closers[JSON_MAX_DEPTH];
    size_t depth = 0;
    for (;;) {
        bool complete = true;
        if (**at == '{' || **at == '[') {
            if (depth == JSON_MAX_DEPTH) {
                return false;
            }
            closers[depth++] = **at == '{' ? '}' : ']';
            *at = skip_space(*at + 1);
            complete = **at == closers[depth - 1];
        } else if (!pass_scalar(at)) {
            return false;
        }
        if (complete) {
            while (depth > 0 && *(*at = skip_space(*at)) == closers[depth - 1]) {
                ++*at;
                depth--;
            }
            if (depth == 0) {
                return true;
            }
            if (!pass_character(at, ',')) {
                return false;
            }
            *at = skip_space(*at);
        }
        if (closers[depth - 1] == '}' && !pass_key(at)) {
            return false;
        }
    }
}

static bool opens_object(const char *at) {
    at += strspn(at, "[ \t\n");
    return *at == '{' && strchr("\"}", *skip_space(at + 1));
}

json_value json_find(const char *text) {
    scanner values = scan_start(text);
    const char *last = scan_line(&values) ? values.line_start : values.at;
    for (const char *at = skip_space(text); *at != '\0'; at = skip_space(at + strcspn(at, "\n"))) {
        if ((*at == '{' || at == skip_space(text)) && opens_object(at)) {
            return at;
        }
        if (at >= last) {
            break;
        }
    }
    return NULL;
}

/* Comments may follow, and after the end of a Markdown fence any text but more JSON. */
static bool only_remarks_follow(const char *at) {
    if (strncmp(at, "```", 3) == 0 || strncmp(at, "~~~", 3) == 0) {
        return !strchr(at, '{');
    }
    scanner scan = scan_start(at);
    scan.past_titles = true;
    return *at == '\0' || (strchr("#%/", *at) && !scan_line(&scan));
}

bool json_check(const char *text, json_value *root, problem *why) {
    const char *at = json_find(text);
    at = *root = at ? at : skip_space(text);
    const bool whole = pass_value(&at);
    if (whole && only_remarks_follow(at = skip_space(at))) {
        return true;
    }
    scanner scan = scan_start(text);
    const word fault = scan_jump(&scan, at);
    const char *cause = "this is not valid JSON";
    if (whole) {
        cause = "text follows the JSON value";
    } else if (*skip_space(at) == '\0') {
        cause = at == *root ? "the file is empty" : "the JSON is cut short";
    } else if (*at == '[' || *at == '{') {
        cause = "the JSON is malformed or nested too deeply";
    }
    return REJECT(why, "line %zu, column %zu: %s; use the file as polarcons wrote it", fault.line,
                  fault.column, cause);
}

const char *json_end(json_value value) {
    pass_value(&value);
    return value;
}

json_value json_next(json_value element) {
    element = skip_space(json_end(element));
    return *element == ',' ? skip_space(element + 1) : NULL;
}

json_value json_first(json_value array) {
    if (!array || *array != '[') {
        return NULL;
    }
    array = skip_space(array + 1);
    return *array == ']' ? NULL : array;
}

json_value json_first_key(json_value object) {
    return object && *object == '{' && *skip_space(object + 1) == '"' ? skip_space(object + 1)
                                                                      : NULL;
}

json_value json_keyed(json_value key) {
    pass_key(&key);
    return key;
}

json_value json_member(json_value object, const char *key) {
    for (json_value at = json_first_key(object); at; at = json_next(json_keyed(at))) {
        char name[32];
        if (json_as_text(at, name, sizeof name) && strcmp(name, key) == 0) {
            return *json_keyed(at) == 'n' ? NULL : json_keyed(at);
        }
    }
    return NULL;
}

static size_t number_length(json_value value) {
    const char *end = value;
    return value && pass_number(&end) ? (size_t)(end - value) : 0;
}

bool json_as_real(json_value value, double *real) {
    const size_t length = number_length(value);
    return length > 0 && number_read_real(value, length, real) == NUMBER_OK;
}

bool json_as_count(json_value value, uint64_t *count) {
    const size_t length = number_length(value);
    return length > 0 && number_read_count(value, length, count) == NUMBER_OK;
}

/* *at is on the letter after the backslash, and ends on the escape's last character. */
static char unescape(const char **at) {
    if (**at != 'u') {
        return (char)(strchr("bfnrt", **at) ? ' ' : **at);
    }
    char digits[5] = {0};
    memcpy(digits, *at + 1, 4);
    *at += 4;
    const unsigned long character = strtoul(digits, NULL, 16);
    return (char)(character >= ' ' && character < 0x7F ? character : '?');
}

bool json_as_text(json_value value, char *text, size_t capacity) {
    size_t length = number_length(value);
    if (length >= capacity || !value || (length == 0 && *value != '"')) {
        return false;
    }
    memcpy(text, value, length);
    for (const char *at = value + 1; *value == '"' && *at != '"'; at++) {
        if (length + 1 == capacity) {
            return false;
        }
        text[length++] = (char)(pass_character(&at, '\\') ? unescape(&at) : *at);
    }
    text[length] = '\0';
    return true;
}

bool json_real_member(json_value object, const char *key, double least, double most, double *real,
                      problem *why) {
    json_value value = json_member(object, key);
    return !value || (json_as_real(value, real) && *real >= least && *real <= most) ||
           REJECT(why, "\"%s\" must be a number from %g to %g", key, least, most);
}

bool json_count_member(json_value object, const char *key, uint64_t least, uint64_t most,
                       uint64_t *count, problem *why) {
    json_value value = json_member(object, key);
    return !value || (json_as_count(value, count) && *count >= least && *count <= most) ||
           REJECT(why, "\"%s\" must be a whole number from %" PRIu64 " to %" PRIu64, key, least,
                  most);
}

bool json_name_member(json_value object, const char *key, const char *const *names, int *index,
                      problem *why) {
    json_value value = json_member(object, key);
    char text[32];
    if (value) {
        *index = json_as_text(value, text, sizeof text) ? name_find(names, text, strlen(text)) : -1;
    }
    return !value || *index >= 0 ||
           REJECT(why, "\"%s\" must be a name that this version knows, such as \"%s\"", key,
                  names[0]);
}
