/* Automorphism ensemble decoding in scalar C, after Geiselhart, Elkelesh, Ebada, Cammerer and ten
 * Brink, "On the Automorphism Group of Polar Codes", 2021.
 *
 * Each member runs SC on a permutation of the frame. A codeword's cost is the sum of |LLR| over the
 * positions where it disagrees with the LLR's sign. The cheapest word that passes the checks wins.
 * If none passes, the cheapest word wins. A tie goes to the earlier member. */
#include "decoder/reference.h"
#include "decoder/ensemble/ensemble.h"

#include <string.h>

polarcons_status ensemble_reference(const code_model *code, const polarcons_decoder *settings,
                                    const float *llr, uint8_t *u, arena *memory) {
    const uint32_t n = code->n;
    position_map *maps = arena_alloc(memory, settings->list_size, sizeof *maps);
    float *permuted = arena_alloc(memory, n, sizeof *permuted);
    uint8_t *own = arena_alloc(memory, n, 2);
    TRY(memory->failed ? POLARCONS_NO_MEMORY : POLARCONS_OK);
    uint8_t *word = own + n;
    const uint32_t count =
        blocks_choose_maps(mask_find_blocks(code->mask, n), settings->list_size, maps);
    float least = INFINITY;
    bool any_passes = false;
    for (const position_map *map = maps; map < maps + count; map++) {
        for (uint32_t j = 0; j < n; j++) {
            permuted[j] = llr[position_map_apply(map, j)];
        }
        TRY(sc_reference(code, settings, permuted, n, own, NULL));
        polar_transform(own, n);
        for (uint32_t j = 0; j < n; j++) {
            word[position_map_apply(map, j)] = own[j];
        }
        float cost = 0;
        for (uint32_t j = 0; j < n; j++) {
            cost += fmaxf(word[j] ? llr[j] : -llr[j], 0);
        }
        polar_transform(word, n);
        const bool passes = model_passes(code, word);
        if (passes == any_passes ? cost < least : passes) {
            memcpy(u, word, n);
            least = cost;
            any_passes = passes;
        }
    }
    return POLARCONS_OK;
}
