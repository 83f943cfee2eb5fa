#include "estimate/light/light.h"

#include "spectrum/of_code.h"
#include "support/hash.h"
#include "support/statistics.h"

#include <math.h>

/* Longer codes, or more words, would take more memory than all the rest of a run. */
enum { LONGEST_CODE = 4096, MOST_WORDS = 20000 };
/* The search for words may do this much work for each unit of N log2 N and each decoder path. That
 * makes the search about a tenth of a run. */
static const double WORK_A_NODE = 1e4;
/* Words are listed only while their Chernoff bounds add up to at most this. Beyond it, their error
 * events overlap, and importance sampling wastes frames. */
static const double GREATEST_BOUND = 0.05;

static light_set *create_set(const polarcons_code *code, arena *memory) {
    const uint32_t n = code->coding.n;
    light_set *light = arena_alloc(memory, 1, sizeof *light);
    uint32_t *times_sent = arena_alloc(memory, n, sizeof *times_sent);
    uint32_t *planes = arena_alloc(memory, packed_words(n), 32 * sizeof *planes);
    if (memory->failed) {
        return NULL;
    }
    code_count_sendings(code, times_sent);
    light->scale.planes = planes;
    for (uint32_t i = 0; i < n; i++) {
        light->scale.plane_count = MAX(light->scale.plane_count, ceil_log2(times_sent[i] + 1));
        for (uint32_t digit = 0; times_sent[i] >> digit != 0; digit++) {
            planes[digit * packed_words(n) + i / 32] |=
                (times_sent[i] >> digit & 1U) * packed_bit(i);
        }
    }
    return light;
}

const light_set *light_set_aside(const polarcons_code *code, uint32_t max_weight, arena *memory) {
    light_set *light = create_set(code, memory);
    if (light != NULL) {
        light->scale.light_below = max_weight + 1;
    }
    return light;
}

/* Chooses the words for importance sampling, taking all words of a weight or none. At least one
 * weight must be left to the chains, or the margin might lead to no failure. A decoder without a
 * margin must leave most words to the chains, or no heat would make the remaining failures
 * common. */
static void choose_words(const scenario *scene, const light_words *found, light_set *light) {
    const double log_z = scene->channel->log_z;
    const double too_many =
        (exp2(scene->code->framing.message_bits) - 1) / (scene->decoder->type->has_margin ? 1 : 4);
    light->scale.light_below = found->listed_below;
    double bound = 0;
    for (uint32_t i = 0; i < found->word_count; i++) {
        const uint32_t weight = found->weights[i];
        const double chernoff = exp(weight * log_z);
        light->cumulative[i] = bound += chernoff;
        if (!(bound <= GREATEST_BOUND && chernoff > 1e-200) || i + 1 >= too_many) {
            light->scale.light_below = weight;
            break;
        }
    }
    while (light->count < found->word_count &&
           found->weights[light->count] < light->scale.light_below) {
        light->count++;
    }
}

static uint32_t heaviest_word(const scenario *scene, double bler) {
    const uint32_t length = scene->code->coding.length;
    /* A decoder that retries needs the minimum distance in its search for false passes, so its
     * weights are not limited. */
    uint32_t weight = bler > 0 && !scene->decoder->type->retries ? 1 : length;
    while (weight < length && polarcons_channel_pair_error(scene->channel, weight + 1) >
                                  LEAST_SHARE_OF_A_WORD * bler) {
        weight++;
    }
    return weight;
}

polarcons_status light_attach(call_state *run, scenario *scene, double bler, arena *memory) {
    const polarcons_code *code = scene->code;
    const decoder_type *type = scene->decoder->type;
    const bool tilts = scene->channel->map.kind != MAP_NONE;
    const bool lists = tilts && tells_light_words(type) && !scenario_is_narrow(scene);
    /* DSCF is left out because it may return any of several codewords. The weight of the one that
     * SC found first does not predict its errors. */
    if (code->coding.n > LONGEST_CODE || (type->retries && !type->has_list) ||
        !mapping_gives_llrs(&code->mapping) || (!tilts && !type->retries) ||
        scenario_length(scene) != code->coding.length) {
        return POLARCONS_OK;
    }
    const spectrum_order order = {
        .max_weight = lists ? heaviest_word(scene, bler) : 0,
        .max_work = (uint64_t)(WORK_A_NODE * code->coding.n * ceil_log2(code->coding.n) *
                               decoder_cost(scene->decoder)),
        .most_words = MOST_WORDS,
        .only_listed = true,
        .threads = run->options.threads};
    light_words found;
    TRY(spectrum_of_code(code, &order, &found, memory));
    double *cumulative = arena_alloc(memory, found.word_count, sizeof *cumulative);
    const tilted_noise tilt = tilts ? tilt_create(scene->channel, memory) : (tilted_noise){0};
    light_set *light = create_set(code, memory);
    if (light == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    light->words = found.words;
    light->weights = found.weights;
    light->cumulative = cumulative;
    light->tilt = tilt;
    while (light->distance < found.exact_below && found.counts[light->distance] == 0) {
        light->distance++;
    }
    if (lists) {
        choose_words(scene, &found, light);
    }
    scene->light = light;
    return POLARCONS_OK;
}

/* Picks a word, and redraws one lane's noise in favour of that word. Returns the frame's importance
 * weight. */
static double aim_frame(const simulator *s, uint64_t stream, uint32_t lane, uint32_t *fingerprint) {
    const light_set *light = s->scenario->light;
    const polarcons_code *code = s->scenario->code;
    const uint32_t lanes = s->unit.lanes;
    const double total = light->cumulative[light->count - 1];
    const uint32_t pick =
        first_above(light->cumulative, light->count, total * hash_uniform(stream, UINT32_MAX));
    const uint32_t *word = light->words + (size_t)pick * packed_words(code->coding.n);
    double weight =
        total / (light->cumulative[pick] - (pick > 0 ? light->cumulative[pick - 1] : 0));
    for (uint32_t j = 0; j < code->coding.length; j++) {
        if (packed_has(word, code->coding.pattern[j])) {
            weight *= tilt_draw(&light->tilt, hash_uniform(stream, j),
                                s->block.noise + (size_t)j * lanes + lane);
        }
    }
    *fingerprint = 0;
    for (uint32_t k = 0; k < packed_words(code->coding.n); k++) {
        *fingerprint = FINGERPRINT_STEP(*fingerprint, word[k]);
    }
    return weight;
}

light_estimate light_sample(const simulator *s, const simulator *counter, uint64_t stream,
                            uint32_t frames) {
    light_estimate sum = {0};
    for (uint32_t first = 0; first < frames; first += s->unit.lanes) {
        double weights[MAX_LANES];
        uint32_t fingerprints[MAX_LANES];
        frame_outcome outcomes[MAX_LANES];
        simulator_draw(s, stream, first);
        for (uint32_t lane = 0; lane < s->unit.lanes; lane++) {
            weights[lane] = aim_frame(s, hash_mix(stream, first + lane), lane, &fingerprints[lane]);
        }
        /* The counter comes first, because `s` may overwrite the noise with its LLRs. */
        uint32_t wrong_bits[MAX_LANES] = {0};
        if (counter != NULL) {
            simulator_count_bits(counter, s->block, wrong_bits);
        }
        simulator_decode(s, s->block, s->unit.lanes, outcomes);
        receiver_flush(s->receiver);
        for (uint32_t lane = 0; lane < s->unit.lanes; lane++) {
            if (outcomes[lane].light && outcomes[lane].fingerprint == fingerprints[lane]) {
                sum.failing += weights[lane] / frames;
                sum.undetected += outcomes[lane].passes ? weights[lane] / frames : 0;
                sum.wrong_bits += weights[lane] / frames * wrong_bits[lane];
                sum.hits++;
            }
        }
    }
    return sum;
}
