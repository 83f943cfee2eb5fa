/* A decoder for `--decoder exec:./decoder`: this file speaks the protocol.
 * usage: decoder [LIMIT], where LLRs overflow beyond LIMIT. */
#include "sc_decoder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sc_code code;
static uint32_t pattern[MAX_N]; /* the code bit of each LLR */

/* N K CRC MASK, where the CRC is none or 0xPOLY:BITS. */
static void read_code(char *text) {
    code.n = (uint32_t)strtoul(text, &text, 10);
    code.k = (uint32_t)strtoul(text, &text, 10);
    code.crc_polynomial = (uint32_t)strtoul(text, &text, 16);
    code.crc_bits = *text == ':' ? (uint32_t)strtoul(text + 1, NULL, 10) : 0;
    const char *digits = strrchr(text, ' ') + 1;
    if (code.n > MAX_N || strspn(digits, "01") != code.n) {
        fprintf(stderr, "decoder: N must be a power of two up to %d\n", MAX_N);
        exit(1);
    }
    for (uint32_t i = 0; i < code.n; i++) {
        code.mask[i] = digits[i] == '1';
        pattern[i] = i;
    }
}

static void read_pattern(char *text) {
    for (uint32_t j = 0; j < code.n; j++) {
        pattern[j] = (uint32_t)strtoul(text, &text, 10);
    }
}

/* The floats are little-endian, as this processor's are taken to be. */
static void answer_frames(unsigned long count) {
    static float sent[MAX_N];
    static float llr[2 * MAX_N];
    static uint8_t answer[MAX_N + 1];
    for (; count > 0 && fread(sent, sizeof *sent, code.n, stdin) == code.n; count--) {
        for (uint32_t j = 0; j < code.n; j++) {
            llr[pattern[j]] = sent[j];
        }
        const bool passes = sc_decode(&code, llr, answer);
        answer[code.k] = passes;
        fwrite(answer, 1, code.k + 1, stdout);
    }
    fflush(stdout); /* or polarcons waits for ever */
}

int main(int count, char **words) {
    static char line[8 * MAX_N];
    static char buffers[2][1 << 16]; /* large ones save system calls */
    setvbuf(stdin, buffers[0], _IOFBF, sizeof buffers[0]);
    setvbuf(stdout, buffers[1], _IOFBF, sizeof buffers[1]);
    code.limit = count > 1 ? strtof(words[1], NULL) : INFINITY;
    while (fgets(line, sizeof line, stdin)) {
        if (strncmp(line, "code ", 5) == 0) {
            read_code(line + 5);
        } else if (strncmp(line, "pattern ", 8) == 0) {
            read_pattern(line + 8);
        } else if (strncmp(line, "frames ", 7) == 0) {
            answer_frames(strtoul(line + 7, NULL, 10));
        } else if (strncmp(line, "parity ", 7) == 0 || strncmp(line, "pac ", 4) == 0 ||
                   strncmp(line, "systematic", 10) == 0 || strncmp(line, "nr ", 3) == 0) {
            fprintf(stderr, "decoder: only plain codes are built, and this one has %s", line);
            return 1;
        }
    }
    return 0;
}
