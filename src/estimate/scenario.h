/* What is being measured. */
#ifndef POLARCONS_ESTIMATE_SCENARIO_H
#define POLARCONS_ESTIMATE_SCENARIO_H

#include "code/code.h"
#include "decoder/decoder.h"
#include "link/link.h"
#include "run/call.h"

typedef struct light_set light_set;

/* An estimate that only steers a search may be a few percent off. So the decoder's surrogate stands
 * in for it. */
typedef enum { FOR_REPORT, FOR_SEARCH } estimate_use;

typedef struct {
    const polarcons_code *code;
    const uint8_t *mask; /* the code's, or a variation on it; see model_vary */
    const decoder_setup *decoder;
    const polarcons_channel *channel;
    const light_set *light; /* optional; see light.h */
    estimate_use use;
} scenario;

/* The parts of a 5G block that are decoded apart. An external decoder gets it whole. */
static inline uint32_t scenario_segments(const scenario *scene) {
    return scene->decoder->type->is_external ? 1 : code_segment_count(scene->code);
}

/* The transmitted bits of such a part. */
static inline uint32_t scenario_part_length(const scenario *scene) {
    return scenario_segments(scene) > 1 ? scene->code->shape.length : scene->code->shown.length;
}

/* The bits that the link sends together. */
static inline uint32_t scenario_symbol_bits(const scenario *scene) {
    return scene->channel->type->layout != NULL ? symbol_bits(scene->code->shape.modulation) : 1;
}

/* A frame is made of the symbols that hold one part. A symbol that straddles two segments belongs
 * to the frames of both, and gets other noise in each. */
static inline uint32_t scenario_length(const scenario *scene) {
    const uint32_t bits = scenario_symbol_bits(scene);
    return (scenario_part_length(scene) + bits - 1) / bits * bits;
}

static inline frame_layout scenario_layout(const scenario *scene) {
    return link_layout(scene->channel, scenario_length(scene));
}

static inline uint32_t scenario_rows(const scenario *scene) {
    return frame_rows(scenario_layout(scene));
}

/* The decoder itself, if it has none on this link. */
decoder_setup scenario_surrogate(const scenario *scene);

/* True where rounding or limits may make the decoder fail in other ways than floating point. Its
 * margins then have plateaus, and a light word may win without being the likelier. */
bool scenario_is_narrow(const scenario *scene);

/* Ties the call's checkpoint records to these and to the options, so that no other call resumes
 * them. `variant` stands for any further argument, such as a code_hash. `channel` may be null. */
void scenario_bind(call_state *run, const polarcons_shape *shape, uint32_t n,
                   const decoder_setup *decoder, const polarcons_channel *channel,
                   uint64_t variant);

/* A checkpoint remembers how the caller's own decoder answered one batch. This fails if it now
 * answers otherwise, since the stored work is then another decoder's. */
polarcons_status scenario_check_decoder(call_state *run, const scenario *scene);

#endif
