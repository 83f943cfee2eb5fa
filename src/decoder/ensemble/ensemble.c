/* The ensemble of SC decoders on blocks of frames, and the tables of its permutations. */
#include "decoder/ensemble/ensemble.h"

#include "decoder/block.h"

static void create(receiver *r, arena *memory) {
    const size_t words = r->plan.words;
    const size_t lanes = r->is.unit.lanes;
    const uint32_t size = r->is.decoder.settings.list_size;
    ensemble_job *job = sc_create(r, sizeof *job, memory);
    float *llr = arena_alloc(memory, r->plan.n, sizeof *llr * lanes);
    uint32_t *packed = arena_alloc(memory, 5 * words, sizeof *packed * lanes);
    ensemble_member *members = arena_alloc(memory, size, sizeof *members);
    uint32_t *tables = arena_alloc(memory, 2 * words * size, sizeof *tables);
    if (memory->failed) {
        return;
    }
    tree_job *tree = &job->sc.job.tree;
    tree->llr = job->llr = llr;
    tree->ties = job->ties = packed;
    tree->decided = job->decided = packed + words * lanes;
    tree->scale = NULL;
    job->scratch = packed + 2 * words * lanes;
    job->members = members;
    for (size_t i = 0; i < size; i++) {
        members[i].to_frame.high = tables + 2 * i * words;
        members[i].to_member.high = tables + (2 * i + 1) * words;
    }
}

static void tabulate(const position_map *map, uint32_t n, ensemble_member *member) {
    permutation *there = &member->to_frame;
    permutation *back = &member->to_member;
    for (uint32_t j = 0; j < MIN(n, 32); j++) {
        there->low[j] = position_map_apply(map, j) ^ map->origin;
    }
    for (uint32_t j = 0; j < n; j++) {
        if (j % 32 == 0) {
            there->high[j / 32] = position_map_apply(map, j);
        }
        const uint32_t image = there->high[j / 32] ^ there->low[j % 32];
        if (image < 32) {
            back->low[image] = j;
        }
        if (image % 32 == 0) {
            back->high[image / 32] = j;
        }
    }
    for (uint32_t j = 0; j < MIN(n, 32); j++) {
        back->low[j] ^= back->high[0];
    }
}

static void set_code(receiver *r) {
    ensemble_job *job = r->own;
    position_map maps[POLARCONS_MAX_LIST_SIZE];
    job->count = blocks_choose_maps(mask_find_blocks(r->is.model->mask, r->plan.n),
                                    r->is.decoder.settings.list_size, maps);
    for (uint32_t i = 0; i < job->count; i++) {
        tabulate(&maps[i], r->plan.n, &job->members[i]);
    }
}

static void decode(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits) {
    const ensemble_job *job = r->own;
    const simd unit = r->is.unit;
    uint32_t *word =
        r->decided != NULL ? r->decided : job->scratch + 2 * (size_t)r->plan.words * unit.lanes;
    frame_outcome found[MAX_LANES];
    receiver_take_keys(r, block);
    ON(unit, ensemble_run)(job, r->llr, r->ties, word);
    ON(unit, block_judge)(&r->plan, r->is.scale, r->llr, word, found);
    for (uint32_t lane = 0; lane < block->frames; lane++) {
        found[lane].extra_work = (uint16_t)(job->count - 1);
    }
    receiver_deliver(r, block->frames, found, outcomes, bits);
}

const decoder_type ensemble_decoder = {
    .title = "an ensemble of SC",
    .settings = 1U << SETTING_LIST_SIZE,
    .passes = 1,
    .usual = {[SETTING_LIST_SIZE] = 8},
    .no_parity = "permutes the frame, which keeps only a bare mask's code",
    .no_fixed = "is built only in floating point, as no width is defined for its words' costs",
    .heeds_crc = true,
    .weighs_words = true,
    .permutes = true,
    .reference = ensemble_reference,
    .create = create,
    .set_code = set_code,
    .decode = decode};
