#include "format/text/number.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

number_status number_read_real(const char *text, size_t length, double *value) {
    char copy[400];
    if (length == 0 || length >= sizeof copy || isspace((unsigned char)text[0])) {
        return NUMBER_MALFORMED;
    }
    memcpy(copy, text, length);
    copy[length] = '\0';
    char *end = NULL;
    errno = 0;
    *value = strtod(copy, &end);
    if (end != copy + length || strpbrk(copy, "xX")) {
        return NUMBER_MALFORMED;
    }
    return errno == ERANGE && isinf(*value) ? NUMBER_OVERFLOWS : NUMBER_OK;
}

number_status number_read_count(const char *text, size_t length, uint64_t *value) {
    /* Plain digits bypass strtod, which would round a seed above 2^53. */
    size_t digits = 0;
    for (*value = 0; digits < length && isdigit((unsigned char)text[digits]); digits++) {
        const uint64_t digit = (uint64_t)(text[digits] - '0');
        if (*value > (UINT64_MAX - digit) / 10) {
            return NUMBER_OVERFLOWS;
        }
        *value = *value * 10 + digit;
    }
    if (digits == length && length > 0) {
        return NUMBER_OK;
    }
    double real = 0;
    const number_status status = number_read_real(text, length, &real);
    if (status != NUMBER_OK) {
        return status;
    }
    if (!(real >= 0) || real != floor(real)) {
        return NUMBER_MALFORMED;
    }
    if (real >= 0x1p64) {
        return NUMBER_OVERFLOWS;
    }
    *value = (uint64_t)real;
    return NUMBER_OK;
}

phrase number_exact(double value) {
    phrase spelling = phrase_of("%.15g", value);
    for (int digits = 16; digits <= 17 && strtod(spelling.text, NULL) != value; digits++) {
        spelling = phrase_of("%.*g", digits, value);
    }
    return spelling;
}
