/* No command calls the reference decoders, so tests/memory/memory.sh reaches them through this. */
#include "decoder/reference.h"
#include "receive/receive.h"

#include <stdio.h>

enum { LENGTH = 8 };

static polarcons_status decode_with_each(const polarcons_code *code) {
    /* The row for bit 7 alone, which fails the CRC, so that decoders retry. */
    const float llr[LENGTH] = {-1, -1, -1, -1, -1, -1, -1, -1};
    polarcons_decoder decoder;
    polarcons_decoder_defaults(&decoder, sizeof decoder);
    for (decoder.kind = POLARCONS_SC; decoder_names[decoder.kind] != NULL; decoder.kind++) {
        uint8_t u[LENGTH];
        TRY(decoder.kind != POLARCONS_EXEC ? reference_decode(code, &decoder, llr, u)
                                           : POLARCONS_OK);
    }
    const decoder_type plain = {.reference = decoder_types[POLARCONS_SC]->reference};
    const decoder_setup setup = decoder_as(&plain, decoder);
    call_state run;
    uint8_t message[LENGTH];
    TRY(call_begin(&run, NULL, PURPOSE_MEASURE));
    return frames_decode(&run, code, &setup, 1, llr, message, NULL);
}

int main(void) {
    const uint8_t mask[LENGTH] = {0, 0, 0, 1, 0, 1, 1, 1};
    const polarcons_shape shape = {.size = sizeof shape,
                                   .length = LENGTH,
                                   .message_bits = 2,
                                   .crc_bits = 2,
                                   .crc_polynomial = 3};
    const polarcons_parity_term term = {4, 3};
    polarcons_code *code = NULL;
    polarcons_code *copy = NULL;
    polarcons_status status = polarcons_code_create_parity(&shape, mask, &term, 1, &code);
    status = status == POLARCONS_OK ? code_clone(code, &copy) : status;
    status = status == POLARCONS_OK ? decode_with_each(copy) : status;
    polarcons_code_destroy(copy);
    polarcons_code_destroy(code);
    if (status != POLARCONS_OK) {
        fprintf(stderr, "polarcons: %s\n", polarcons_status_text(status));
    }
    return status != POLARCONS_OK;
}
