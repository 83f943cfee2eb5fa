/* tests/memory/memory.sh reaches through this what no short command calls: the reference
 * decoders, a receiver, and the judge of pairs. */
#include "construct/search/judges/race.h"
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

static polarcons_status judge_an_empty_bank(const polarcons_code *code) {
    polarcons_channel *channel = NULL;
    code_job job;
    double share = 0;
    TRY(polarcons_channel_create(POLARCONS_AWGN, 0, &channel));
    polarcons_status status =
        job_begin(&job, POLARCONS_TO_ESTIMATE_BLER, code, NULL, channel, NULL);
    const scenario scene = job_scenario(code, &job);
    status = status == POLARCONS_OK ? pair_share_decoded(&job.run, &scene, &(frame_bank){0}, &share)
                                    : status;
    polarcons_channel_destroy(channel);
    return status;
}

static polarcons_status prepare_a_receiver(void) {
    const uint8_t mask[32] = {[23] = 1, [27] = 1, [29] = 1, [30] = 1, [31] = 1};
    const polarcons_shape shape = {
        .length = 32, .message_bits = 3, .crc_bits = 2, .crc_polynomial = 3};
    polarcons_decoder decoder;
    polarcons_decoder_defaults(&decoder, sizeof decoder);
    decoder.kind = POLARCONS_DSCF;
    decoder.flip_set = mask;
    polarcons_code *code = NULL;
    polarcons_receiver *prepared = NULL;
    TRY(polarcons_code_create(&shape, mask, &code));
    const polarcons_status status = polarcons_receiver_create(code, &decoder, NULL, &prepared);
    polarcons_receiver_destroy(prepared);
    polarcons_code_destroy(code);
    return status;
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
    status = status == POLARCONS_OK ? judge_an_empty_bank(copy) : status;
    status = status == POLARCONS_OK ? prepare_a_receiver() : status;
    polarcons_code_destroy(copy);
    polarcons_code_destroy(code);
    if (status != POLARCONS_OK) {
        fprintf(stderr, "polarcons: %s\n", polarcons_status_text(status));
    }
    return status != POLARCONS_OK;
}
