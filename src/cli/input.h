/* Reading files and standard input ("-") as text. Any failure ends the program. */
#ifndef POLARCONS_CLI_INPUT_H
#define POLARCONS_CLI_INPUT_H

#include "format/text/scan.h"
#include "format/text/text.h"

typedef struct {
    const char *name; /* for messages */
    int descriptor;
    bool ended;
    size_t bytes_read;
    text_decoder decoder;
    byte_string text; /* grows with each piece, until the caller cuts it */
} input;

const char *input_name(const char *path);

void input_open(input *in, const char *path);
/* Waits for more bytes or the end, and gives their number. */
size_t input_read_bytes(input *in, void *bytes, size_t room);
/* Waits for more bytes or the end, and appends their text. */
void input_read_piece(input *in);
/* Whether the writer has paused, perhaps to wait for our answer. */
bool input_is_idle(const input *in);
void input_close(input *in);

/* Tells the user which lines the scanner has taken for titles. */
void input_note_titles(const char *name, const scanner *scan);

/* Reads the whole text, which the caller frees. Notes any title lines that will be skipped. */
char *input_read_all(const char *path);
/* Reads a text once and keeps it until the program ends, so that even a pipe can be used many
 * times. Later calls find the text by the pointer `path`, not by its characters. */
const char *input_read_kept(const char *path);

#endif
