#include "estimate/count/bytes.h"

#include "support/hash.h"

#include <string.h>

/* Retries are collected over so many frames. */
enum { BATCH = 1024 };

bool llrs_fit_bundles(const polarcons_decoder *decoder) {
    return decoder->arithmetic == POLARCONS_FIXED && decoder->channel_bits <= MOST_LEVEL_BITS;
}

const bundle_source *bundle_source_create(const call_state *run, const scenario *scene,
                                          uint32_t threads, arena *memory) {
    const polarcons_decoder *decoder = scene->decoder;
    const uint32_t n = scene->code->n;
    if (!llrs_fit_bundles(decoder)) {
        return NULL;
    }
    bundle_source *source = arena_alloc(memory, 1, sizeof *source);
    uint32_t *times_sent = arena_alloc(memory, n, sizeof *times_sent);
    uint32_t *levels =
        arena_alloc(memory, (size_t)threads * n, run->kernel->lanes * sizeof *levels);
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
    source->levels = levels;
    level_law_build(&scene->channel->map, decoder->channel_bits, decoder_limits(decoder).unit,
                    &source->law);
    return source;
}

static void draw_bundle(const bundle_source *source, const simulator *s, uint64_t stream,
                        uint64_t first_lane, uint32_t *levels) {
    const polarcons_code *code = s->scenario->code;
    const kernel *k = s->receiver->kernel;
    const int32_t highest = (1 << (s->scenario->decoder->channel_bits - 1)) - 1;
    k->draw_levels(&source->law, stream, first_lane, code->n, levels);
    for (uint32_t j = 0; code->shape.rate_match != POLARCONS_MATCH_NONE && j < code->n; j++) {
        if (source->times_sent[j] == 0) {
            memset(levels + (size_t)j * k->lanes, code->shortened[j] ? highest : 0,
                   sizeof *levels * k->lanes);
        }
    }
}

/* Into outcomes[block][lane], and likewise wrong_bits. */
static void decode_bundle(const simulator *s, uint64_t stream, uint64_t first_lane,
                          const uint32_t *levels, frame_outcome *outcomes, uint32_t *wrong_bits) {
    receiver *r = s->receiver;
    const kernel *k = r->kernel;
    _Alignas(64) uint32_t right[MAX_LANES] = {0};
    _Alignas(64) uint32_t calm_bytes[MAX_LANES] = {0};
    _Alignas(64) uint32_t calm_words[MAX_LANES];
    const bool is_list = r->decoder.kind == POLARCONS_SCL;
    if (!is_list && k->follow_bundle != NULL) {
        k->follow_bundle(&r->job, levels, right);
    }
    if (is_list && k->calm_bundle != NULL && k->calm_bundle(&r->job, levels, calm_bytes)) {
        r->job.calm_words = calm_words;
    }
    for (uint32_t block = 0; block < BUNDLE_BLOCKS; block++) {
        frame_outcome *own = outcomes + block * k->lanes;
        bool all_right = true;
        for (uint32_t lane = 0; lane < k->lanes; lane++) {
            all_right &= (right[lane] >> 8 * block & 0xFFU) != 0;
            calm_words[lane] = calm_bytes[lane] >> 8 * block & 0xFFU;
            own[lane] = (frame_outcome){.passes = true};
        }
        if (!all_right) {
            k->draw(hash_mix(~stream, block), first_lane, 0, s->block);
            receiver_take_keys(r, s->block.keys);
            k->unpack_levels(&r->job, levels, block, r->llr);
            receiver_decode(r, k->lanes, own, s->decided);
        }
        if (wrong_bits != NULL) {
            receiver_flush(r);
            simulator_read_bits(s, own, wrong_bits + block * k->lanes);
        }
    }
    r->job.calm_words = NULL;
}

void bundles_decode(const bundle_source *source, uint32_t worker, const simulator *s,
                    uint64_t stream, uint64_t first, uint32_t frames, frame_outcome *outcomes,
                    uint32_t *wrong_bits) {
    const uint32_t lanes = s->receiver->kernel->lanes;
    const uint32_t bundle = BUNDLE_BLOCKS * lanes;
    uint32_t *levels = source->levels + (size_t)worker * s->scenario->code->n * lanes;
    frame_outcome found[BATCH];
    uint32_t found_bits[BATCH];
    receiver_expect_rounded(s->receiver);
    for (uint32_t done = 0; done < frames;) {
        const uint64_t first_lane = (first + done) / BUNDLE_BLOCKS;
        const uint32_t skipped = (uint32_t)((first + done) % BUNDLE_BLOCKS);
        const uint32_t end = MIN(BATCH, skipped + frames - done);
        for (uint32_t start = 0; start < end; start += bundle) {
            draw_bundle(source, s, stream, first_lane + start / BUNDLE_BLOCKS, levels);
            decode_bundle(s, stream, first_lane + start / BUNDLE_BLOCKS, levels, found + start,
                          wrong_bits != NULL ? found_bits + start : NULL);
        }
        receiver_flush(s->receiver);
        for (uint32_t i = skipped; i < end; i++, done++) {
            const uint32_t place = (i & ~(bundle - 1)) + i % BUNDLE_BLOCKS * lanes +
                                   (i & (bundle - 1)) / BUNDLE_BLOCKS;
            outcomes[done] = found[place];
            if (wrong_bits != NULL) {
                wrong_bits[done] = found_bits[place];
            }
        }
    }
}
