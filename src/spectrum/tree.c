#include "spectrum/tree.h"

#include "spectrum/bits.h"

#include <math.h>
#include <string.h>

/* Floats hold every whole number up to here, so sums of weights are exact. */
enum { WEIGHT_LIMIT = 1 << 24 };

/* A row without terms is left out: its bit is simply frozen. */
static void read_rows(const linear_code *code, code_tree *tree, uint64_t *terms) {
    const uint32_t stride = (code->n + 31) / 32;
    uint32_t kept = 0;
    for (uint32_t r = 0; r < code->row_count; r++) {
        const uint32_t bit = code->row_bits[r];
        uint32_t earliest = bit;
        for (uint32_t k = 0; k < stride; k++) {
            for (uint32_t rest = code->rows[r * stride + k]; rest != 0; rest &= rest - 1) {
                const uint32_t i = 32 * k + 31 - lowest_one(rest);
                toggle_bit(terms, i);
                earliest = MIN(earliest, i);
            }
        }
        if (earliest < bit) {
            tree->rows[kept++] = (parity_row){bit, earliest / 64, terms};
            tree->rows_before[bit + 1] = 1;
            terms += limbs_for(code->n);
        }
    }
    for (uint32_t i = 0; i < code->n; i++) {
        tree->rows_before[i + 1] += tree->rows_before[i];
        tree->free_before[i + 1] = tree->free_before[i] + (code->free[i] != 0);
    }
}

static bool is_frozen(const code_tree *tree, uint32_t i) {
    return tree_free_bits(tree, 0, i) == 0 && tree->rows_before[i + 1] == tree->rows_before[i];
}

/* x_j sums the u_i whose index has all of j's ones. If those u_i are all frozen, x_j is always 0
 * and gets an infinite LLR. That prunes far more paths than a weight of 0 would. */
static void weigh_code_bits(const linear_code *code, code_tree *tree) {
    for (uint32_t j = code->n; j-- > 0;) {
        bool shortened = is_frozen(tree, j);
        for (uint32_t one = 1; shortened && one < code->n; one *= 2) {
            shortened = (j & one) != 0 || isinf(tree->root_llr[j | one]);
        }
        tree->root_llr[j] = shortened ? INFINITY : (float)code->times_sent[j];
    }
}

/* After a prefix of zeros, the min-sum LLR of u_i is the least weight of a word that starts there.
 */
static uint32_t bound_distance(const code_tree *tree, float *llr) {
    memcpy(llr, tree->root_llr, tree->n * sizeof *llr);
    for (uint32_t half = tree->n / 2; half > 0; half /= 2) {
        for (uint32_t j = 0; j < tree->n; j++) {
            if ((j & half) == 0) {
                const float a = llr[j], b = llr[j + half];
                llr[j] = MIN(a, b);
                llr[j + half] = a + b;
            }
        }
    }
    float least = (float)(tree->total_weight + 1);
    for (uint32_t i = 0; i < tree->n; i++) {
        least = tree_free_bits(tree, 0, i) != 0 ? MIN(least, llr[i]) : least;
    }
    return (uint32_t)least;
}

/* Notes the checks that each bit of u enters. Code bit j enters the u_i whose ones are among j's.
 */
static void fill_columns(code_tree *tree, uint32_t layer, uint32_t first) {
    const uint32_t size = 1U << layer;
    uint64_t *column = tree->columns + layer * tree->n + first;
    uint64_t check = 1;
    for (uint32_t r = tree->rows_before[first]; r < tree->rows_before[first + size]; r++) {
        const parity_row *row = &tree->rows[r];
        for (uint32_t i = first; i < row->bit; i++) {
            column[i - first] |= (row->terms[i / 64] >> i % 64 & 1) * check;
        }
        column[row->bit - first] = check;
        check *= 2;
    }
    for (uint32_t j = 0; j < size; j++) {
        if (is_frozen(tree, first + j)) {
            column[j] = check;
            check *= 2;
        }
    }
    for (uint32_t one = 1; one < size; one *= 2) {
        for (uint32_t j = one; j < size; j = (j + 1) | one) {
            column[j] ^= column[j - one];
        }
    }
}

polarcons_status tree_build(const linear_code *code, code_tree *tree, arena *memory) {
    const uint32_t n = code->n;
    if (n == 0 || n >= 1U << MOST_TREE_DEPTH || (n & (n - 1)) != 0) {
        return POLARCONS_BAD_LENGTH;
    }
    uint64_t total = 0;
    for (uint32_t j = 0; j < n; j++) {
        total += code->times_sent[j];
    }
    if (total >= WEIGHT_LIMIT) {
        return POLARCONS_BAD_LENGTH;
    }
    *tree = (code_tree){.n = n, .root_layer = ceil_log2(n), .total_weight = (uint32_t)total};
    tree->root_llr = arena_alloc(memory, 2 * n, sizeof *tree->root_llr);
    tree->free_before = arena_alloc(memory, 2 * (n + 1), sizeof *tree->free_before);
    tree->rows = arena_alloc(memory, code->row_count, sizeof *tree->rows);
    tree->columns = arena_alloc(memory, (tree->root_layer + 1) * n, sizeof *tree->columns);
    uint64_t *terms = arena_alloc(memory, code->row_count, limbs_for(n) * sizeof *terms);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    tree->rows_before = tree->free_before + n + 1;
    read_rows(code, tree, terms);
    weigh_code_bits(code, tree);
    tree->distance_bound = bound_distance(tree, tree->root_llr + n);
    for (uint32_t layer = 0; layer <= tree->root_layer; layer++) {
        tree->word_start[layer + 1] =
            tree->word_start[layer] + limbs_for(1U << layer) * (n >> layer);
        for (uint32_t first = 0; first < n; first += 1U << layer) {
            if (tree_checks(tree, layer, first) <= MOST_CHECKS) {
                fill_columns(tree, layer, first);
            }
        }
    }
    return POLARCONS_OK;
}
