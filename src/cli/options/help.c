#include "cli/options/arguments.h"

#include <string.h>

enum { LINE_WIDTH = 80, HELP_COLUMN = 25 };

/* The cursor stands at `indent`, where every further line starts as well. */
static void write_wrapped(FILE *out, const char *text, size_t indent) {
    size_t column = indent;
    while (*text) {
        const size_t length = strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            fprintf(out, "\n%*s", (int)indent, "");
            column = indent;
        }
        const bool spaced = column > indent;
        fprintf(out, "%s%.*s", spaced ? " " : "", (int)length, text);
        column += spaced + length;
        text += length + strspn(text + length, " ");
    }
    fputc('\n', out);
}

void help_write_overview(FILE *out) {
    fputs("Usage: polarcons COMMAND [OPTION]...\n"
          "Build polar codes for a given decoder and channel, and measure them.\n\nCommands:\n",
          out);
    for (command_id id = 0; id < COMMANDS; id++) {
        fprintf(out, "  %-11s%s\n", command_table[id].name, command_table[id].summary);
    }
    fputs("\nExample:\n"
          "  polarcons construct --decoder scl -L 4 --channel awgn --esn0 1.2\n\n"
          "polarcons COMMAND --help lists a command's options, and polarcons --version gives\n"
          "the version. Exit status: 0 done, 1 the run failed, 2 bad usage or input.\n",
          out);
}

/* Shortens "(the mask's, else 256)" to "(256)". */
static void drop_file_default(char *text) {
    char *start = strrchr(text, '(');
    const char *rest = start ? strstr(start, "'s, else ") : NULL;
    if (rest) {
        rest += strlen("'s, else ");
        memmove(start + 1, rest, strlen(rest) + 1);
    }
}

static void write_option(FILE *out, option_id id, command_id command) {
    option_entry option = option_table[id];
    for (const own_help_entry *own = own_help_table; own->help; own++) {
        if (own->command == command && own->option == id) {
            option.placeholder = own->placeholder;
            option.help = own->help;
        }
    }
    fprintf(out, "  %-*s", HELP_COLUMN - 2,
            phrase_of("%s %s", option.name, option.placeholder ? option.placeholder : "").text);
    phrase help = option.choices
                      ? phrase_of("%s: %s", option_choices(id, command).text, option.help)
                      : phrase_of("%s", option.help);
    if (command_table[command].most_operands == 0) {
        drop_file_default(help.text);
    }
    write_wrapped(out, help.text, HELP_COLUMN);
}

/* Writes the option, preceded by its heading if that has not been written yet. */
static void write_under(FILE *out, const char **heading, option_id id, command_id command) {
    if (*heading) {
        fprintf(out, "\n%s:\n", *heading);
        *heading = NULL;
    }
    write_option(out, id, command);
}

/* construct has so many options that these come first. */
static bool is_common(command_id command, option_id id) {
    static const option_id COMMON[] = {OPTION_LENGTH,  OPTION_MESSAGE_BITS, OPTION_CRC,
                                       OPTION_DECODER, OPTION_LIST_SIZE,    OPTION_CHANNEL,
                                       OPTION_ESN0,    OPTION_TARGET_BLER,  OPTION_EFFORT,
                                       OPTION_OUTPUT,  OPTION_REPORT};
    bool found = false;
    for (size_t i = 0; i < COUNT_OF(COMMON); i++) {
        found |= COMMON[i] == id;
    }
    return found && command == COMMAND_CONSTRUCT;
}

void help_write_command(FILE *out, command_id command) {
    const command_entry *entry = &command_table[command];
    char text[600];
    fprintf(out, "Usage: polarcons %s%s [OPTION]...\n", entry->name, entry->operands);
    snprintf(text, sizeof text, "%c%s. %s Defaults stand in parentheses.",
             entry->summary[0] - 'a' + 'A', entry->summary + 1, entry->details);
    write_wrapped(out, text, 0);
    fprintf(out, "\nExample:\n  polarcons %s\n", entry->example);
    const char *heading = "Common options";
    for (option_id id = 0; id < OPTIONS; id++) {
        if (is_common(command, id)) {
            write_under(out, &heading, id, command);
        }
    }
    for (option_id id = 0; id < OPTIONS; id++) {
        heading = option_table[id].heading ? option_table[id].heading : heading;
        if ((option_table[id].commands >> command & 1) && !is_common(command, id)) {
            write_under(out, &heading, id, command);
        }
    }
}
