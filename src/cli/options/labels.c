#include "cli/options/arguments.h"

#include "cli/input.h"
#include "cli/output/messages.h"

#include <string.h>

/* Commas separate the labels. Within a label, \, stands for a comma. */
void labels_apply(const arguments *args, const char **names, size_t count) {
    static char labels[16384];
    const char *text = args->values[OPTION_LABELS].text;
    if (!text) {
        return;
    }
    if (strlen(text) >= sizeof labels) {
        refuse("--labels is too long; use under %zu bytes", sizeof labels);
    }
    size_t found = 0;
    char *end = labels;
    do {
        const char *label = end;
        for (text += strspn(text, " "); *text && *text != ','; text++) {
            text += text[0] == '\\' && text[1] == ',';
            *end++ = *text;
        }
        *end++ = '\0';
        if (!*label) {
            refuse("--labels: name %zu is empty; give each code one", found + 1);
        }
        if (found++ < count) {
            names[found - 1] = label;
        }
    } while (*text++);
    if (found != count) {
        refuse("--labels has %zu name%s for %zu code%s; give each one, and write \\, for a comma "
               "within it",
               found, found == 1 ? "" : "s", count, count == 1 ? "" : "s");
    }
}

const char **operand_names(const arguments *args) {
    const char **names = (const char **)allocate(args->operand_count, sizeof(const char *));
    for (size_t i = 0; i < args->operand_count; i++) {
        names[i] = input_name(args->operands[i]);
    }
    labels_apply(args, names, args->operand_count);
    return names;
}
