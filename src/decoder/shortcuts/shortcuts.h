/* What spares counting the work that cannot change a verdict. All of it knows that 0 was sent. */
#ifndef POLARCONS_DECODER_SHORTCUTS_SHORTCUTS_H
#define POLARCONS_DECODER_SHORTCUTS_SHORTCUTS_H

#include "decoder/tree/job.h"

/* In floating point: if least [1] is above 0, SC makes no error, and that is its margin. */
KERNEL(void, follow_sent_path, const tree_job *job, float *least);

/* These two need narrow lanes, and do nothing without them. The first is SC's receiver_screen. The
 * second gives a byte for each frame's end_words, or false where those would not fit. */
KERNEL(void, follow_sent_path_in_bytes, const tree_job *job, const uint32_t *bytes,
       uint32_t *right);
KERNEL(bool, find_ends_in_bytes, const tree_job *job, const uint32_t *bytes, uint32_t *end_words);

/* How a list may prune its paths; see lanes/pruning.h. */
typedef struct {
    uint32_t backoff;          /* grows with each pass that had to be done again in full */
    const uint32_t *end_words; /* optional [1]: the result of lanes/late_rivals.h, if it is known */
    bool is_surrogate;         /* it has no limit on its metrics either */
    float reach;               /* see llr_block */
} pruning_order;

#endif
