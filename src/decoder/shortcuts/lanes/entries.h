/* What the files for each width of lane offer. */
#ifndef POLARCONS_DECODER_SHORTCUTS_LANES_ENTRIES_H
#define POLARCONS_DECODER_SHORTCUTS_LANES_ENTRIES_H

#include "decoder/lanes/packed.h"
#include "decoder/shortcuts/shortcuts.h"

/* For a min-sum list with N > 32, from the root's LLRs; see late_rivals.h. */
vu WIDTH_NAME(end_words)(const tree_job *job, const vf *llr);

void ISA_NAME(follow_8)(const tree_job *job, const uint32_t *bytes, uint32_t *right);
void ISA_NAME(follow_16)(const tree_job *job, const uint32_t *bytes, uint32_t *right);
void ISA_NAME(find_ends_8)(const tree_job *job, const uint32_t *bytes, uint32_t *end_words);

#endif
