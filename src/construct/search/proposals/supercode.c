/* Chooses the supercode that a bank is drawn for: the code with a few frozen bits set free. */
#include "construct/search/proposals/banks.h"

#include "code/coding.h"
#include "support/hash.h"

#include <math.h>
#include <string.h>

enum { SCREEN_REPLICAS = 2, MOST_SCREENS = 8 };
/* An extra bit may add light words whose bound is up to this multiple of the BLER. The allowance is
 * generous because the other half of a swap may remove some of those words. */
static const double LIGHT_ALLOWANCE = 1.5;
/* This many frozen bits outside the supercode get stand-in rows. More rows would hardly change how
 * often a list loses the sent path, and would slow the decoder. */
enum { FURTHER_ROWS = 24 };

/* The next frozen bits by the prior order, each only after all the bits that dominate it. `seen`
 * has the mask, and every bit that was listed. */
static uint32_t list_next(const polarcons_code *code, const uint32_t *prior, uint32_t most,
                          uint8_t *seen, uint32_t *bits) {
    uint32_t count = 0;
    for (uint32_t rank = 0; rank < code->coding.n && count < most; rank++) {
        const uint32_t bit = prior[rank];
        if (!seen[bit] && !code->coding.barred[bit] && may_join(code, seen, bit)) {
            seen[bit] = 1;
            bits[count++] = bit;
        }
    }
    return count;
}

static polarcons_status choose_in(const polarcons_code *code, const uint32_t *prior, tuner *t,
                                  const draft *d, uint32_t wanted, uint8_t *larger, arena *memory) {
    enum { MOST_LISTS = 4 };
    const size_t n = code->coding.n;
    uint32_t bits[MOST_DRAFTS];
    wanted = MIN(wanted, MOST_DRAFTS);
    uint8_t *seen = arena_alloc(memory, n, 1);
    uint8_t *masks = arena_alloc(memory, wanted, n);
    char *drafts = arena_alloc(memory, t != NULL ? wanted : 0, draft_size(code->coding.n));
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (uint32_t i = 0; i < n; i++) {
        seen[i] = code->coding.mask[i] | larger[i];
    }
    memcpy(larger, code->coding.mask, n);
    for (uint32_t list = 0; list < MOST_LISTS && wanted > 0; list++) {
        const uint32_t count = list_next(code, prior, wanted, seen, bits);
        for (uint32_t i = 0; i < count; i++) {
            ((uint8_t *)memcpy(masks + i * n, code->coding.mask, n))[bits[i]] = 1;
        }
        TRY(t != NULL ? tuner_run(t, d, masks, count, TUNE_MASK, drafts) : POLARCONS_OK);
        for (uint32_t i = 0; i < count; i++) {
            larger[bits[i]] = t == NULL || tuner_draft(t, drafts, i)->light <
                                               d->light + LIGHT_ALLOWANCE * t->order.bler;
            wanted -= larger[bits[i]];
        }
    }
    return POLARCONS_OK;
}

polarcons_status supercode_choose(const polarcons_code *code, const uint32_t *prior, tuner *t,
                                  const draft *d, uint32_t count, uint8_t *larger) {
    arena memory = {0};
    return arena_finish(&memory, choose_in(code, prior, t, d, count, larger, &memory));
}

/* Freezes the extra bits that cost most, while the bank still tells which they are. */
static polarcons_status trim_on(call_state *run, const scenario *scene, double limit,
                                frame_bank *bank, uint8_t *larger, uint8_t *banned, arena *memory) {
    const uint32_t n = scene->code->coding.n;
    uint32_t *extras = arena_alloc(memory, n, sizeof *extras);
    uint32_t count = 0;
    for (uint32_t i = 0; i < n; i++) {
        count += larger[i] && !scene->code->coding.mask[i];
    }
    uint8_t *masks = arena_alloc(memory, count, n);
    uint8_t *wrong = arena_alloc(memory, count, bank->count);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    const double floor = fmax(limit, bank_weight(bank, NULL) / 10);
    while (bank_weight(bank, NULL) > floor) {
        count = 0;
        for (uint32_t i = 0; i < n; i++) {
            if (larger[i] && !scene->code->coding.mask[i] && may_leave(scene->code, larger, i)) {
                memcpy(masks + (size_t)count * n, larger, n);
                masks[(size_t)count * n + i] = 0;
                extras[count++] = i;
            }
        }
        if (count == 0) {
            break;
        }
        TRY(bank_decode(run, scene, bank, masks, count, wrong));
        uint32_t best = 0;
        double least = INFINITY;
        for (uint32_t i = 0; i < count; i++) {
            const double left = bank_weight(bank, wrong + (size_t)i * bank->count);
            best = left < least ? i : best;
            least = fmin(least, left);
        }
        larger[extras[best]] = 0;
        banned[extras[best]] = bank_weight(bank, NULL) - least > limit / 2;
        bank_keep(run, scene, wrong + (size_t)best * bank->count, bank);
    }
    return POLARCONS_OK;
}

/* Costly extra bits would fill the bank with their own failures, so small banks weed them out. */
polarcons_status supercode_trim(call_state *run, const scenario *scene, double limit,
                                uint8_t *larger, uint8_t *banned) {
    for (uint32_t i = 0; i < scene->code->coding.n; i++) {
        larger[i] &= scene->code->coding.mask[i] || !banned[i];
    }
    bool fits = false;
    for (uint32_t i = 0; i < MOST_SCREENS && !fits &&
                         memcmp(larger, scene->code->coding.mask, scene->code->coding.n) != 0;
         i++) {
        rare_run samples = {0};
        frame_bank bank;
        arena memory = {0};
        polarcons_status status = bank_draw(run, scene, SCREEN_REPLICAS, 1, &samples, &bank);
        if (status == POLARCONS_OK) {
            status = trim_on(run, scene, limit, &bank, larger, banned, &memory);
        }
        fits = bank_weight(&bank, NULL) <= limit && rare_mean(&samples) <= 8 * limit;
        bank_free(&bank);
        arena_free(&memory);
        TRY(status);
    }
    return POLARCONS_OK;
}

static polarcons_status add_own_in(call_state *run, const scenario *scene, frame_bank *own,
                                   frame_bank *bank) {
    scenario of_code = *scene;
    of_code.mask = scene->code->coding.mask;
    rare_run samples = {0};
    TRY(bank_draw(run, &of_code, (bank->replica_count + 1) / 2, 1, &samples, own));
    uint8_t *held = arena_alloc(&own->memory, own->count, 1);
    if (held == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(bank_decode(run, scene, own, scene->mask, 1, held));
    return bank_add_others(run, scene, own, held, bank);
}

polarcons_status supercode_add_own(call_state *run, const scenario *scene, frame_bank *bank) {
    frame_bank own = {0};
    const polarcons_status status = add_own_in(run, scene, &own, bank);
    bank_free(&own);
    return status;
}

static polarcons_status give_rows_in(polarcons_code *code, const uint32_t *prior,
                                     const uint8_t *larger, uint64_t stream, arena *memory) {
    const uint32_t n = code->coding.n;
    uint8_t *has_row = arena_alloc(memory, n, 1);
    if (has_row == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    uint32_t count = 0;
    for (uint32_t rank = 0, further = 0; rank < n; rank++) {
        const uint32_t bit = prior[rank];
        has_row[bit] = code->coding.mask[bit]
                           ? may_leave(code, code->coding.mask, bit)
                           : larger[bit] || (!code->coding.barred[bit] && further++ < FURTHER_ROWS);
        count += has_row[bit];
    }
    row_set rows = rows_allocate(n, count, memory);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (uint32_t bit = 0; bit < n; bit++) {
        if (has_row[bit]) {
            uint32_t *sources = rows_draft(&rows);
            for (uint32_t i = 0; i < bit; i++) {
                sources[i / 32] |= larger[i] & hash_mix(stream, bit * n + i) ? packed_bit(i) : 0;
            }
            rows_keep_draft(&rows, bit);
        }
    }
    return parity_replace(&code->coding, rows.count, rows.bits, rows.sources);
}

polarcons_status supercode_give_rows(polarcons_code *code, const uint32_t *prior,
                                     const uint8_t *larger, uint64_t stream) {
    arena memory = {0};
    return arena_finish(&memory, give_rows_in(code, prior, larger, stream, &memory));
}
