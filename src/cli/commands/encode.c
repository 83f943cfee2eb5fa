#include "cli/commands/commands.h"
#include "cli/commands/frame_stream.h"
#include "cli/options/code_setup.h"
#include "cli/output/messages.h"

static bool read_message(void *code, scanner *scan, void *message, problem *why) {
    return list_read_message(scan, polarcons_code_shape(code)->message_bits, message, why);
}

static void encode_batch(void *code, size_t count, const void *messages, uint8_t *bits,
                         uint8_t *passed) {
    const polarcons_shape *shape = polarcons_code_shape(code);
    for (size_t i = 0; i < count; i++) {
        require(polarcons_code_encode(code, (const uint8_t *)messages + i * shape->message_bits,
                                      bits + i * shape->length));
        passed[i] = 1;
    }
}

void run_encode(const arguments *args) {
    run_record record;
    polarcons_code *code = code_load(args, args->operands[0], &record);
    frame_stream_run(args, &(frame_filter){record.shape.message_bits, record.shape.message_bits,
                                           record.shape.length, code, read_message, encode_batch});
    polarcons_code_destroy(code);
    record_release(&record);
}
