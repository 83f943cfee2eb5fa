/* Counting in fixed point without Gaussian noise. LLRs are drawn as bytes, for BLOCKS_IN_BYTES
 * (four) blocks of frames at a time. Frame 4q + b lies in block b, in the lane with the number
 * q. */
#include "estimate/count/bytes.h"

#include "support/hash.h"

#include <string.h>

/* The frames between two flushes. A decoder that retries collects its retries over this many
 * frames. */
enum { BATCH = 1024 };

bool llrs_fit_bytes(const scenario *scene) {
    const polarcons_decoder *settings = &scene->decoder->settings;
    return settings->arithmetic == POLARCONS_FIXED &&
           settings->channel_bits <= MOST_QUANTISED_BITS && scene->channel->map.kind != MAP_NONE;
}

const byte_source *byte_source_create(const call_state *run, const scenario *scene,
                                      uint32_t threads, arena *memory) {
    const polarcons_decoder *decoder = &scene->decoder->settings;
    const uint32_t n = scene->code->coding.n;
    if (!llrs_fit_bytes(scene)) {
        return NULL;
    }
    byte_source *source = arena_alloc(memory, 1, sizeof *source);
    uint32_t *times_sent = arena_alloc(memory, n, sizeof *times_sent);
    uint32_t *bytes = arena_alloc(memory, (size_t)threads * n, run->unit.lanes * sizeof *bytes);
    if (memory->failed) {
        return NULL;
    }
    code_count_sendings(scene->code, times_sent);
    for (uint32_t j = 0; j < n; j++) {
        if (times_sent[j] > 1) {
            return NULL;
        }
    }
    source->times_sent = times_sent;
    source->bytes = bytes;
    quantised_law_build(&scene->channel->map, decoder->channel_bits, decoder_limits(decoder).unit,
                        &source->law);
    return source;
}

static void draw_blocks(const byte_source *source, const simulator *s, uint64_t stream,
                        uint64_t first_lane, uint32_t *bytes) {
    const polarcons_code *code = s->scenario->code;
    const int32_t highest = (1 << (s->scenario->decoder->settings.channel_bits - 1)) - 1;
    ON(s->unit, quantised_draw)(&source->law, stream, first_lane, code->coding.n, bytes);
    for (uint32_t j = 0; code->shape.rate_match != POLARCONS_MATCH_NONE && j < code->coding.n;
         j++) {
        if (source->times_sent[j] == 0) {
            memset(bytes + (size_t)j * s->unit.lanes, code->coding.shortened[j] ? highest : 0,
                   sizeof *bytes * s->unit.lanes);
        }
    }
}

/* Decodes the drawn blocks into outcomes[block][lane] and wrong_bits[block][lane]. */
static void decode_blocks(const simulator *s, uint64_t stream, uint64_t first_lane,
                          const uint32_t *bytes, frame_outcome *outcomes, uint32_t *wrong_bits) {
    const uint32_t lanes = s->unit.lanes;
    _Alignas(64) uint32_t right[MAX_LANES] = {0};
    receiver_screen(s->receiver, bytes, right);
    for (uint32_t byte = 0; byte < BLOCKS_IN_BYTES; byte++) {
        frame_outcome *own = outcomes + byte * lanes;
        bool all_right = true;
        for (uint32_t lane = 0; lane < lanes; lane++) {
            all_right &= (right[lane] >> 8 * byte & 0xFFU) != 0;
            own[lane] = (frame_outcome){.passes = true};
        }
        if (!all_right) {
            ON(s->unit, noise_draw)(hash_mix(~stream, byte), first_lane, 0, s->block);
            const llr_block block = {
                .frames = lanes, .keys = s->block.keys, .bytes = bytes, .part = byte};
            receiver_decode(s->receiver, block, own, s->decided);
        }
        if (wrong_bits != NULL) {
            receiver_flush(s->receiver);
            simulator_read_bits(s, own, wrong_bits + byte * lanes);
        }
    }
}

void bytes_decode(const byte_source *source, uint32_t worker, const simulator *s, uint64_t stream,
                  uint64_t first, uint32_t frames, frame_outcome *outcomes, uint32_t *wrong_bits) {
    const uint32_t lanes = s->unit.lanes;
    const uint32_t span = BLOCKS_IN_BYTES * lanes;
    uint32_t *bytes = source->bytes + (size_t)worker * s->scenario->code->coding.n * lanes;
    frame_outcome found[BATCH];
    uint32_t found_bits[BATCH];
    for (uint32_t done = 0; done < frames;) {
        const uint64_t first_lane = (first + done) / BLOCKS_IN_BYTES;
        const uint32_t skipped = (uint32_t)((first + done) % BLOCKS_IN_BYTES);
        const uint32_t end = MIN(BATCH, skipped + frames - done);
        for (uint32_t start = 0; start < end; start += span) {
            draw_blocks(source, s, stream, first_lane + start / BLOCKS_IN_BYTES, bytes);
            decode_blocks(s, stream, first_lane + start / BLOCKS_IN_BYTES, bytes, found + start,
                          wrong_bits != NULL ? found_bits + start : NULL);
        }
        receiver_flush(s->receiver);
        for (uint32_t i = skipped; i < end; i++, done++) {
            const uint32_t place = (i & ~(span - 1)) + i % BLOCKS_IN_BYTES * lanes +
                                   (i & (span - 1)) / BLOCKS_IN_BYTES;
            outcomes[done] = found[place];
            if (wrong_bits != NULL) {
                wrong_bits[done] = found_bits[place];
            }
        }
    }
}
