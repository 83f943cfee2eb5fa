/* How each greedy method finds the bit to freeze next. */
#include "construct/greedy/greedy.h"

#include "estimate/count/count.h"

#include <math.h>
#include <string.h>

enum { LITERAL_MAX_FRAMES = 10000000, GENIE_FRAMES = 2048 };
/* One replica of the sampler tells about as much as this many independent errors. */
enum { ERRORS_A_REPLICA = 16, MOST_REPLICAS = 256 };
/* The rungs whose frames go into a bank. Nearly all of E[P'_i], the paper's score for bit i, comes
 * from the failing frames and from the two rungs before them. */
enum { SOFT_RUNGS = 3 };
enum { SOFT_NOMINEES = 4, PRIOR_NOMINEES = 8, MOST_NOMINEES = 24 };
/* Frames are drawn anew once freezing has left this share of their weight. */
static const double SPENT_SHARE = 0.25;
static const double HOPELESS_ERROR = 2e-3;

polarcons_status scorer_begin(bit_scorer *scorer, arena *memory) {
    scorer->scores = arena_alloc(memory, scorer->code->coding.n, sizeof *scorer->scores);
    scorer->prior = arena_alloc(memory, scorer->code->coding.n, sizeof *scorer->prior);
    scorer->full_dimension = code_dimension(scorer->code);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(code_clone(scorer->code, &scorer->banked_code));
    return construction_prior_order(scorer->job, scorer->code, scorer->prior);
}

void scorer_end(bit_scorer *scorer) {
    bank_free(&scorer->bank);
    polarcons_code_destroy(scorer->banked_code);
}

static uint32_t surplus(const bit_scorer *scorer) {
    return code_dimension(scorer->code) - scorer->dimension;
}

/* The number of final steps that use the list decoder's scores. At higher rates the list fails so
 * often that its scores tell nothing, so SC's scores are used. */
static uint32_t list_steps(const bit_scorer *scorer) {
    return scorer->job->decoder.settings.list_size > 1
               ? (uint32_t)(2 * sqrt(scorer->code->coding.n))
               : 0;
}

/* Lets the prior order choose all the bits that remain to be frozen. */
static polarcons_status give_up(bit_scorer *scorer, verdict *found) {
    memset(scorer->scores, 0, sizeof *scorer->scores * scorer->code->coding.n);
    *found = (verdict){.bits = surplus(scorer)};
    return POLARCONS_OK;
}

static uint32_t count_at_least(const bit_scorer *scorer, double score) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < scorer->code->coding.n; i++) {
        count += scorer->scores[i] >= score;
    }
    return count;
}

static uint64_t frame_cap(const bit_scorer *scorer, uint64_t otherwise) {
    const uint64_t given = scorer->job->run.options.max_frames;
    return given > 0 ? given : otherwise;
}

/* The paper's Algorithm 2 as printed: decodes fresh frames until enough errors have occurred. */
static polarcons_status score_literally(bit_scorer *scorer, verdict *found) {
    construction *job = scorer->job;
    const decoder_setup decoder = decoder_as(job->decoder.type->traced, job->decoder.settings);
    const scenario scene = {scorer->code, scorer->code->coding.mask, &decoder, job->channel, NULL,
                            FOR_SEARCH};
    const count_order order = {call_stream(&job->run),
                               0,
                               scorer->errors,
                               frame_cap(scorer, LITERAL_MAX_FRAMES),
                               WANT_TRACE,
                               false};
    tally total = {0};
    TRY(count_frames(&job->run, &scene, &order, &total, scorer->scores));
    *found = (verdict){.bits = 1};
    return total.errors == 0 && total.soft_sum < 0.05 ? give_up(scorer, found) : POLARCONS_OK;
}

/* Each bit's error probability when a genie supplies the earlier ones; it needs no mask. A score
 * that adds up to less than a tenth of an error over all frames is noise, and becomes 0. */
static polarcons_status score_with_genie(bit_scorer *scorer, polarcons_arithmetic arithmetic,
                                         uint64_t frames) {
    construction *job = scorer->job;
    decoder_setup sc = decoder_as_list(&job->decoder, 1);
    sc.settings.arithmetic = arithmetic;
    const scenario scene = {scorer->code, scorer->code->coding.mask, &sc, job->channel, NULL,
                            FOR_SEARCH};
    const count_order order = {call_stream(&job->run),  0,    UINT64_MAX, frames,
                               WANT_TRACE | WANT_GENIE, false};
    tally total = {0};
    TRY(count_frames(&job->run, &scene, &order, &total, scorer->scores));
    for (uint32_t i = 0; i < scorer->code->coding.n; i++) {
        scorer->scores[i] = scorer->scores[i] * (double)frames < 0.1 ? 0 : scorer->scores[i];
    }
    return POLARCONS_OK;
}

static polarcons_status score_monte_carlo(bit_scorer *scorer, verdict *found) {
    const double frames = 1e4 * (double)scorer->errors * fmin(1, 1024.0 / scorer->code->coding.n);
    *found = (verdict){.bits = surplus(scorer)};
    return score_with_genie(scorer, POLARCONS_EXACT,
                            frame_cap(scorer, (uint64_t)fmin(frames, 1e15)));
}

static polarcons_status draw_if_spent(bit_scorer *scorer, const scenario *scene, uint32_t rungs) {
    if (scorer->bank.count > 0) {
        return POLARCONS_OK;
    }
    call_state *run = &scorer->job->run;
    rare_run state = {0};
    code_set_mask(scorer->banked_code, scorer->code->coding.mask);
    TRY(rare_prepare(run, scene, frame_cap(scorer, UINT64_MAX) / 3, 1, &state));
    if (!rare_is_prepared(&state)) {
        return POLARCONS_OK;
    }
    const uint64_t wanted = 2 * (scorer->errors / (2 * ERRORS_A_REPLICA)) + 2;
    const uint64_t affordable =
        frame_cap(scorer, UINT64_MAX) / 2 / rare_replica_cost(scene, &state, false);
    const uint64_t fit_memory = MIN(MOST_REPLICAS, (1U << 17) / scene->code->coding.n);
    const uint64_t replicas = MAX(1, MIN(MIN(wanted, affordable), fit_memory));
    bank_free(&scorer->bank);
    scorer->banked_weight = 0;
    return bank_draw(run, scene, (uint32_t)replicas, rungs, &state, &scorer->bank);
}

static void keep_unless_spent(bit_scorer *scorer, double before, double after, bool last,
                              verdict *found) {
    scorer->banked_weight = fmax(scorer->banked_weight, before);
    found->frames_kept = !last && after > SPENT_SHARE * scorer->banked_weight;
    if (!found->frames_kept) {
        bank_free(&scorer->bank);
    }
}

/* Algorithm 1 on sampled frames. Far from the end, one estimate freezes several bits. */
static polarcons_status score_for_sc(bit_scorer *scorer, const uint8_t *mask, verdict *found) {
    construction *job = scorer->job;
    const decoder_setup sc = decoder_as_list(&job->decoder, 1);
    const scenario scene = {
        scorer->banked_code, scorer->banked_code->coding.mask, &sc, job->channel, NULL, FOR_SEARCH};
    TRY(draw_if_spent(scorer, &scene, SOFT_RUNGS));
    if (scorer->bank.count == 0) {
        return give_up(scorer, found);
    }
    TRY(bank_soften(&job->run, &scene, &scorer->bank, mask, 1, scorer->scores));
    double total = 0;
    double worst = 0;
    for (uint32_t i = 0; i < scorer->code->coding.n; i++) {
        total += scorer->scores[i];
        worst = fmax(worst, scorer->scores[i]);
    }
    const uint32_t steps = surplus(scorer) - list_steps(scorer);
    found->bits = MAX(1, MIN(count_at_least(scorer, worst / 3), surplus(scorer) / 8));
    found->bits = MIN(found->bits, steps);
    keep_unless_spent(scorer, total, total - worst * found->bits, found->bits == steps, found);
    return POLARCONS_OK;
}

static uint32_t nominate(uint32_t bit, uint32_t *nominees, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (nominees[i] == bit) {
            return count;
        }
    }
    nominees[count] = bit;
    return count + 1;
}

/* Nominates bits to freeze, and clears the scores. The nominees are the bits at which the sent path
 * is lost most often, the first log2 L information bits, the weakest bits, and the lightest row.
 * The first bits lose no path but fill the list. The weakest bits and the lightest row cause the
 * light words that win the final selection. */
static uint32_t list_nominees(bit_scorer *scorer, const uint8_t *mask, uint32_t *nominees) {
    const uint32_t n = scorer->code->coding.n;
    uint32_t count = 0;
    for (uint32_t round = 0; round < SOFT_NOMINEES; round++) {
        uint32_t worst = 0;
        for (uint32_t i = 1; i < n; i++) {
            worst = scorer->scores[i] > scorer->scores[worst] ? i : worst;
        }
        count = scorer->scores[worst] > 0 ? nominate(worst, nominees, count) : count;
        scorer->scores[worst] = 0;
    }
    for (uint32_t i = 0, left = ceil_log2(scorer->job->decoder.settings.list_size);
         i < n && left > 0; left -= mask[i++]) {
        count = mask[i] ? nominate(i, nominees, count) : count;
    }
    uint32_t lightest = UINT32_MAX;
    for (uint32_t rank = n, left = PRIOR_NOMINEES; rank-- > 0;) {
        const uint32_t bit = scorer->prior[rank];
        if (mask[bit] && left > 0) {
            count = nominate(bit, nominees, count);
            left--;
        }
        if (mask[bit] &&
            (lightest == UINT32_MAX ||
             code_row_strength(scorer->code, bit) < code_row_strength(scorer->code, lightest))) {
            lightest = bit;
        }
    }
    memset(scorer->scores, 0, sizeof *scorer->scores * n);
    return nominate(lightest, nominees, count);
}

/* A variant of the paper's Algorithm 3, whose scores here only nominate bits. Each nominee is then
 * scored by the weight of the failing frames that decode correctly once it is frozen. */
static polarcons_status score_for_list(bit_scorer *scorer, const uint8_t *mask, verdict *found,
                                       arena *memory) {
    construction *job = scorer->job;
    const size_t n = scorer->code->coding.n;
    const decoder_setup list = decoder_as(job->decoder.type->traced, job->decoder.settings);
    const scenario scene = {
        scorer->banked_code, scorer->banked_code->coding.mask, &list, job->channel, NULL,
        FOR_SEARCH};
    frame_bank *bank = &scorer->bank;
    TRY(draw_if_spent(scorer, &scene, 1));
    if (bank->count == 0) {
        return give_up(scorer, found);
    }
    uint8_t *masks = arena_alloc(memory, MOST_NOMINEES, n);
    uint8_t *wrong = arena_alloc(memory, MOST_NOMINEES, bank->count);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(bank_soften(&job->run, &scene, bank, mask, 1, scorer->scores));
    uint32_t nominees[MOST_NOMINEES];
    const uint32_t count = list_nominees(scorer, mask, nominees);
    for (uint32_t i = 0; i < count; i++) {
        memcpy(masks + i * n, mask, n);
        masks[i * n + nominees[i]] = 0;
    }
    TRY(bank_decode(&job->run, &scene, bank, masks, count, wrong));
    const double before = bank_weight(bank, NULL);
    uint32_t best = 0;
    for (uint32_t i = 0; i < count; i++) {
        /* The offset keeps the score positive even if the nominee rescues no frame. */
        scorer->scores[nominees[i]] =
            2 * before - bank_weight(bank, wrong + (size_t)i * bank->count);
        best = scorer->scores[nominees[i]] > scorer->scores[nominees[best]] ? i : best;
    }
    scorer->scores[nominees[best]] *= 2; /* the bank follows this bit, so it must win any tie */
    bank_keep(&job->run, &scene, wrong + (size_t)best * bank->count, bank);
    found->bits = 1;
    keep_unless_spent(scorer, before, bank_weight(bank, NULL), surplus(scorer) == 1, found);
    return POLARCONS_OK;
}

polarcons_status score_bits(bit_scorer *scorer, const uint8_t *mask, verdict *found) {
    const construction *job = scorer->job;

    if (scorer->dimension == scorer->code->shape.crc_bits || construction_hears_nothing(job)) {
        return give_up(scorer, found);
    }
    if (scorer->method != POLARCONS_GREEDY) {
        return scorer->method == POLARCONS_MC ? score_monte_carlo(scorer, found)
                                              : score_literally(scorer, found);
    }
    const uint32_t last_steps = MAX(list_steps(scorer), 16);
    if (code_dimension(scorer->code) == scorer->full_dimension && surplus(scorer) > last_steps) {
        /* Where nearly every frame fails, P'_i sees only the first bits. A genie sees them all. */
        TRY(score_with_genie(scorer, job->decoder.settings.arithmetic, GENIE_FRAMES));
        *found = (verdict){
            .bits = MIN(count_at_least(scorer, HOPELESS_ERROR), surplus(scorer) - last_steps)};
        if (found->bits > 0) {
            return POLARCONS_OK;
        }
    }
    if (surplus(scorer) > list_steps(scorer)) {
        return score_for_sc(scorer, mask, found);
    }
    arena memory = {0};
    return arena_finish(&memory, score_for_list(scorer, mask, found, &memory));
}
