/* Builds a (64,32) code for a list decoder, and measures it beside the 5G sequence.
 *
 *     cc construct.c $(pkg-config --cflags --libs polarcons)
 */
#include <polarcons.h>

#include <stdio.h>

static polarcons_status construct_and_print(polarcons_method method, const char *name,
                                            const polarcons_channel *channel) {
    polarcons_shape shape;
    polarcons_shape_defaults(&shape, sizeof shape);
    shape.length = 64;
    shape.message_bits = 32;
    shape.crc_bits = 6;
    shape.crc_polynomial = 0x21;

    polarcons_decoder decoder;
    polarcons_decoder_defaults(&decoder, sizeof decoder);
    decoder.kind = POLARCONS_SCL;
    decoder.list_size = 4;

    polarcons_options options;
    polarcons_options_defaults(&options, sizeof options);
    options.method = method;
    options.effort = POLARCONS_QUICK;

    polarcons_code *code = NULL;
    polarcons_bler estimate = {.size = sizeof estimate};
    const polarcons_status status =
        polarcons_code_construct(&shape, &decoder, channel, &options, &code, NULL, &estimate);
    if (status != POLARCONS_OK) {
        return status;
    }
    printf("%-8s", name);
    for (uint32_t i = 0; i < polarcons_code_mask_length(code); i++) {
        putchar('0' + polarcons_code_mask(code)[i]);
    }
    printf(" BLER %.2e (%.2e to %.2e)\n", estimate.bler, estimate.low, estimate.high);
    polarcons_code_destroy(code);
    return POLARCONS_OK;
}

int main(void) {
    const double esn0_db = 1.0;
    polarcons_channel *channel = NULL;
    polarcons_status status = polarcons_channel_create(POLARCONS_AWGN, esn0_db, &channel);
    if (status == POLARCONS_OK) {
        status = construct_and_print(POLARCONS_REFINED, "refined", channel);
    }
    if (status == POLARCONS_OK) {
        status = construct_and_print(POLARCONS_5G, "5g", channel);
    }
    polarcons_channel_destroy(channel);
    if (status != POLARCONS_OK) {
        fprintf(stderr, "construct: %s\n", polarcons_status_text(status));
    }
    return status != POLARCONS_OK;
}
