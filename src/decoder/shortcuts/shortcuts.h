/* Shortcuts that speed up the counting of errors, by skipping work that cannot change whether a
 * frame fails. They all rely on the sent word being 0. See "Counting's shortcuts" in
 * ../README.md. */
#ifndef POLARCONS_DECODER_SHORTCUTS_SHORTCUTS_H
#define POLARCONS_DECODER_SHORTCUTS_SHORTCUTS_H

#include "decoder/tree/job.h"

/* Follows the sent path in floating point, and writes its least information LLR to least [1]. If
 * that LLR is positive, SC makes no error, and the LLR is SC's margin. */
KERNEL(void, follow_sent_path, const tree_job *job, float *least);

/* These two functions need narrow lanes, and do nothing in portable C. The first implements
 * receiver_screen for SC. The second writes one byte for each frame, with the result of
 * lanes/late_branches.h. It returns false if the search cannot be done in bytes. */
KERNEL(void, follow_sent_path_in_bytes, const tree_job *job, const uint32_t *bytes,
       uint32_t *right);
KERNEL(bool, find_ends_in_bytes, const tree_job *job, const uint32_t *bytes, uint32_t *end_words);

/* How a list may prune its paths; see lanes/pruning.h. */
typedef struct {
    uint32_t backoff; /* grows with each pass that had to be done again in full */
    const uint32_t
        *end_words;    /* optional [1]: the result of lanes/late_branches.h, if it is known */
    bool is_surrogate; /* a surrogate never repeats a pass, and has no limit on its metrics */
    float reach;       /* see llr_block */
} pruning_order;

#endif
