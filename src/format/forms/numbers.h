/* All the values of a text, for the readers that must see them whole. */
#ifndef POLARCONS_FORMAT_FORMS_NUMBERS_H
#define POLARCONS_FORMAT_FORMS_NUMBERS_H

#include "format/text/scan.h"

typedef struct {
    double *values; /* the caller frees them */
    size_t count, distinct;
    double least, most;
    bool whole;    /* every value is a whole number from 0 */
    bool monotone; /* they only rise, or only fall */
} number_list;

/* Reads to the end of the text. It takes no more than a table of the longest code holds. */
bool numbers_read(scanner scan, number_list *list, problem *why);

#endif
