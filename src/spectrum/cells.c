/* Sums a cost over the light words of a coset, separately for each syndrome under some extra
 * checks. The words with one syndrome form a cell. One walk thus scores every value that the extra
 * checks could be given. It runs on the calling thread. */
#include "spectrum/of_code.h"

#include "spectrum/bits.h"
#include "spectrum/walker.h"

#include <math.h>
#include <string.h>

/* The walk starts a new weight only if the work left exceeds this multiple of the previous weight's
 * work. */
enum { LEAST_GROWTH = 4 };
/* Units of work charged for building the tree (times N log2 N), and for each visit to a word. */
enum { TREE_WORK = 12, VISIT_WORK = 40 };

typedef struct {
    const cell_order *order;
    /* [2n] the syndrome of each code bit of the last node of each size, from index `size` on */
    uint32_t *syndromes;
    uint16_t *byte_syndromes; /* [limbs][8][256] of each value of each byte of the root's word */
    double *words;            /* [cells] of the weight under way */
} cell_sorter;

/* Code bit j enters the u_i whose ones are among j's. A node's word is in both halves of its
 * parent's. */
static void set_syndromes(const uint32_t *columns, uint32_t n, uint32_t *syndromes) {
    uint32_t *root = memcpy(syndromes + n, columns, sizeof *columns * n);
    for (uint32_t one = 1; one < n; one *= 2) {
        for (uint32_t j = one; j < n; j = (j + 1) | one) {
            root[j] ^= root[j - one];
        }
    }
    for (uint32_t size = n / 2; size > 0; size /= 2) {
        for (uint32_t j = 0; j < size; j++) {
            syndromes[size + j] = syndromes[2 * size + j] ^ syndromes[3 * size + j];
        }
    }
}

static void tabulate_bytes(const uint32_t *root, uint32_t n, uint16_t *tables) {
    for (uint32_t j = 0; j < n; j++) {
        uint16_t *table = tables + j / 8 * 256;
        const uint32_t one = 1U << j % 8;
        for (uint32_t value = 0; value < one; value++) {
            table[one + value] = (uint16_t)(table[value] ^ root[j]);
        }
    }
}

static uint32_t syndrome_of_32(const uint16_t *tables, uint32_t bits) {
    return (uint32_t)(tables[bits & 255] ^ tables[256 + (bits >> 8 & 255)] ^
                      tables[2 * 256 + (bits >> 16 & 255)] ^ tables[3 * 256 + (bits >> 24)]);
}

/* Uses tables of bytes, because a loop over the ones would end in a mispredicted jump. */
static uint32_t cell_of_word(const walker *walk) {
    const cell_sorter *sorter = walk->context;
    const uint64_t *word = walker_word(walk, walk->tree->root_layer, 0);
    uint32_t cell = 0;
    for (uint32_t k = 0; k < limbs_for(walk->tree->n); k++) {
        const uint16_t *tables = sorter->byte_syndromes + k * 8 * 256;
        cell ^= syndrome_of_32(tables, (uint32_t)word[k]) ^
                syndrome_of_32(tables + 4 * 256, (uint32_t)(word[k] >> 32));
    }
    return cell;
}

/* A basis of the syndromes of the node's costless directions. */
static uint32_t span_directions(const walker *walk, const node_choices *last, uint32_t *basis) {
    const cell_sorter *sorter = walk->context;
    const uint32_t *syndromes = sorter->syndromes + (1U << last->layer);
    uint32_t rank = 0;
    for (uint32_t k = 0; k < last->costless && rank < sorter->order->cell_bits; k++) {
        uint32_t syndrome = 0;
        for (uint64_t rest = walk->directions[last->first + k]; rest != 0; rest &= rest - 1) {
            syndrome ^= syndromes[walk->movable[last->first + lowest_one(rest)]];
        }
        for (uint32_t i = 0; i < rank; i++) {
            syndrome = MIN(syndrome, syndrome ^ basis[i]);
        }
        basis[rank] = syndrome;
        rank += syndrome != 0;
    }
    return rank;
}

static void sort_words(walker *walk, const node_choices *last) {
    const cell_sorter *sorter = walk->context;
    uint32_t cell = sorter->order->cell_bits > 0 ? cell_of_word(walk) : 0;
    uint32_t basis[MOST_CELL_BITS];
    const uint32_t rank = span_directions(walk, last, basis);
    const double each = (double)(UINT64_C(1) << (last->costless - rank));
    sorter->words[cell] += each;
    for (uint32_t step = 1; step < 1U << rank; step++) {
        cell ^= basis[lowest_one(step)];
        sorter->words[cell] += each;
    }
    walk->work += VISIT_WORK + (1U << rank);
}

/* Negates the LLRs where the shift has a 1, so that a path costs its distance from the shift.
 * Returns the shift's weight on the positions where every codeword is 0. Every word of the coset
 * has that weight in addition. */
static uint32_t shift_llrs(const linear_code *code, const uint8_t *shift, code_tree *tree) {
    uint32_t fixed = 0;
    for (uint32_t j = 0; shift != NULL && j < code->n; j++) {
        if (shift[j] && isinf(tree->root_llr[j])) {
            fixed += code->times_sent[j];
        } else if (shift[j]) {
            tree->root_llr[j] = -tree->root_llr[j];
        }
    }
    return fixed;
}

/* Adds the words of one weight to the cells' costs, and returns the least cost of any cell. */
static double add_weight(const cell_sorter *sorter, uint32_t weight, double *costs) {
    const cell_order *order = sorter->order;
    double least = INFINITY;
    sorter->words[0] -= weight == 0 && order->shift == NULL;
    for (uint32_t cell = 0; cell < 1U << order->cell_bits; cell++) {
        costs[cell] += sorter->words[cell] * order->costs[weight];
        sorter->words[cell] = 0;
        least = MIN(least, costs[cell]);
    }
    return least;
}

static void walk_upwards(walker *walk, uint32_t fixed, cell_sums *sums) {
    const cell_sorter *sorter = walk->context;
    const cell_order *order = sorter->order;
    uint64_t last_work = 0;
    double least = 0;
    for (sums->exact_below = fixed; sums->exact_below <= order->max_weight &&
                                    walk->work + LEAST_GROWTH * last_work < order->max_work &&
                                    least <= order->max_cost;) {
        const uint32_t budget = sums->exact_below - fixed;
        const uint64_t before = walk->work;
        walk->goal = (walk_goal){.floor = budget, .budget = budget, .span = 1};
        walk->least_refused = (float)(order->max_weight + 1 - fixed);
        walker_start(walk);
        walker_run(walk, order->max_work);
        if (walk->depth > 0) {
            break;
        }
        last_work = walk->work - before;
        least = add_weight(sorter, sums->exact_below, sums->costs);
        walk->work += 1U << order->cell_bits;
        sums->exact_below = fixed + (uint32_t)walk->least_refused;
    }
}

polarcons_status spectrum_by_cell(const linear_code *code, const cell_order *order, cell_sums *sums,
                                  arena *memory) {
    code_tree tree;
    TRY(tree_build(code, &tree, memory));
    const size_t cells = (size_t)1 << order->cell_bits;
    cell_sorter sorter = {order, arena_alloc(memory, 2 * code->n, sizeof *sorter.syndromes),
                          arena_alloc(memory, order->cell_bits > 0 ? limbs_for(code->n) * 8 : 1,
                                      256 * sizeof(uint16_t)),
                          arena_alloc(memory, cells, sizeof *sorter.words)};
    sums->costs = arena_alloc(memory, cells, sizeof *sums->costs);
    void *block = arena_alloc(memory, 1, walker_bytes(&tree));
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    if (order->cell_bits > 0) {
        set_syndromes(order->columns, code->n, sorter.syndromes);
        tabulate_bytes(sorter.syndromes + code->n, code->n, sorter.byte_syndromes);
    }
    walker walk;
    walker_init(&walk, &tree, block);
    walk.visit = sort_words;
    walk.context = &sorter;
    walk_upwards(&walk, shift_llrs(code, order->shift, &tree), sums);
    sums->work = walk.work + (uint64_t)TREE_WORK * code->n * tree.root_layer;
    return POLARCONS_OK;
}
