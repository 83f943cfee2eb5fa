/* Successive cancellation (SC) in scalar C, after Arikan, "Channel Polarization: A Method for
 * Constructing Capacity-Achieving Codes for Symmetric Binary-Input Memoryless Channels", 2009.
 *
 * A node's codeword is (left + right, right), where left and right are its children's codewords.
 * The sum of the two halves is the left word, which is decoded first. Once the left word is known,
 * each half gives an observation of the right word. */
#include "decoder/reference.h"
#include "decoder/sc/sc.h"
#include "decoder/tree/arithmetic.h"

typedef struct {
    const code_model *code;
    bool exact;
    float limit;
    uint32_t flip;
    uint8_t *u;
    float *bit_llr;
    float *scratch; /* a node of size s keeps its LLRs at scratch + s */
} sc_pass;

/* Decides bits `first` to `first + size - 1`, and writes their codeword to x[size]. */
static void decode_node(const sc_pass *pass, const float *llr, uint32_t first, uint32_t size,
                        uint8_t *x) {
    if (size == 1) {
        const bool decision = (llr[0] < 0) != (first == pass->flip);
        x[0] = pass->u[first] =
            pass->code->mask[first] ? decision : model_forced_bit(pass->code, pass->u, first);
        if (pass->bit_llr != NULL) {
            pass->bit_llr[first] = llr[0];
        }
        return;
    }
    const uint32_t half = size / 2;
    float *child = pass->scratch + half;
    for (uint32_t j = 0; j < half; j++) {
        child[j] = check_node(llr[j], llr[half + j], pass->exact);
    }
    decode_node(pass, child, first, half, x);
    for (uint32_t j = 0; j < half; j++) {
        child[j] = limited(llr[half + j] + (x[j] ? -llr[j] : llr[j]), pass->limit);
    }
    decode_node(pass, child, first + half, half, x + half);
    for (uint32_t j = 0; j < half; j++) {
        x[j] ^= x[half + j];
    }
}

polarcons_status sc_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint32_t flip, uint8_t *u, float *bit_llr) {
    arena memory = {0};
    sc_pass pass = {.code = code,
                    .exact = settings->arithmetic == POLARCONS_EXACT,
                    .limit = decoder_limits(settings).internal,
                    .flip = flip};
    pass.u = u;
    pass.bit_llr = bit_llr;
    pass.scratch = arena_alloc(&memory, code->n, 2 * sizeof *pass.scratch);
    uint8_t *x = arena_alloc(&memory, code->n, 1);
    if (memory.failed) {
        return arena_finish(&memory, POLARCONS_NO_MEMORY);
    }
    for (uint32_t size = code->n / code->levels, first = 0; first < code->n; first += size) {
        reference_level_llrs(code, llr, x, first, pass.scratch + size);
        decode_node(&pass, pass.scratch + size, first, size, x + first);
    }
    return arena_finish(&memory, POLARCONS_OK);
}
