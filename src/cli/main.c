#include "cli/options/arguments.h"
#include "cli/options/suggest.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"

#include <string.h>

static command_id find_command(const char *name) {
    suggestion guess = {.typed = name};
    for (command_id id = 0; id < COMMANDS; id++) {
        if (strcmp(name, command_table[id].name) == 0) {
            return id;
        }
        suggestion_consider(&guess, command_table[id].name);
    }
    suggestion_consider(&guess, "--version");
    suggestion_consider(&guess, "--help");
    refuse("'%s' is not a command%s; a command comes first, and polarcons --help lists them", name,
           suggestion_text(&guess).text);
}

int main(int count, char **words) {
    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    /* Whole lines keep the messages of parallel jobs apart. */
    static char error_buffer[BUFSIZ];
    setvbuf(stderr, error_buffer, _IOLBF, sizeof error_buffer);
    temporary_watch_signals();
    if (count < 2) {
        help_write_overview(stderr);
        return 2;
    }
    output out;
    if (name_find(help_words, words[1], strlen(words[1])) >= 0) {
        if (count > 2) {
            help_write_command(output_open(&out, NULL), find_command(words[2]));
        } else {
            help_write_overview(output_open(&out, NULL));
        }
    } else if (strcmp(words[1], "--version") == 0) {
        fprintf(output_open(&out, NULL), "polarcons %s\n", polarcons_version());
    } else {
        arguments args;
        arguments_parse(&args, find_command(words[1]), count - 2, words + 2);
        if (!given(&args, OPTION_HELP)) {
            messages_start(given(&args, OPTION_QUIET), given(&args, OPTION_AS_IS));
            output_check_all(&args);
            command_table[args.command].run(&args);
            return exit_status();
        }
        help_write_command(output_open(&out, NULL), args.command);
    }
    output_close(&out);
    return 0;
}
