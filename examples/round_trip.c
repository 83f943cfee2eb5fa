/* Encodes a message with a mask of one's own, damages the codeword, and decodes it.
 *
 *     cc round_trip.c $(pkg-config --cflags --libs polarcons)
 */
#include <polarcons.h>

#include <stdio.h>

enum { LENGTH = 16, MESSAGE_BITS = 5 };

static void print_bits(const char *name, const uint8_t *bits, size_t count) {
    printf("%-9s", name);
    for (size_t i = 0; i < count; i++) {
        putchar('0' + bits[i]);
    }
    putchar('\n');
}

static polarcons_status round_trip(const polarcons_code *code) {
    const uint8_t message[MESSAGE_BITS] = {1, 0, 1, 1, 0};
    uint8_t word[LENGTH];
    polarcons_status status = polarcons_code_encode(code, message, word);
    if (status != POLARCONS_OK) {
        return status;
    }
    print_bits("message", message, MESSAGE_BITS);
    print_bits("sent", word, LENGTH);

    word[2] ^= 1U;
    word[7] ^= 1U;
    word[12] ^= 1U;
    print_bits("received", word, LENGTH);
    float llrs[LENGTH];
    for (size_t i = 0; i < LENGTH; i++) {
        llrs[i] = word[i] == 0 ? 2.0F : -2.0F;
    }

    /* A list that holds every message decodes by maximum likelihood. */
    polarcons_decoder decoder;
    polarcons_decoder_defaults(&decoder, sizeof decoder);
    decoder.kind = POLARCONS_SCL;
    decoder.list_size = 1U << MESSAGE_BITS;
    uint8_t decoded[MESSAGE_BITS];
    status = polarcons_frames_decode(code, &decoder, NULL, 1, llrs, decoded);
    if (status == POLARCONS_OK) {
        print_bits("decoded", decoded, MESSAGE_BITS);
    }
    return status;
}

int main(void) {
    /* The Reed-Muller code of order 1: its distance is 8, so it corrects three errors. */
    const uint8_t mask[LENGTH] = {0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1};
    polarcons_shape shape;
    polarcons_shape_defaults(&shape, sizeof shape);
    shape.length = LENGTH;
    shape.message_bits = MESSAGE_BITS;

    polarcons_code *code = NULL;
    polarcons_status status = polarcons_code_create(&shape, mask, &code);
    if (status == POLARCONS_OK) {
        status = round_trip(code);
    }
    polarcons_code_destroy(code);
    if (status != POLARCONS_OK) {
        fprintf(stderr, "round_trip: %s\n", polarcons_status_text(status));
    }
    return status != POLARCONS_OK;
}
