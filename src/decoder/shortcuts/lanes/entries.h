/* The entry points of the shortcuts that are compiled for a particular lane width. */
#ifndef POLARCONS_DECODER_SHORTCUTS_LANES_ENTRIES_H
#define POLARCONS_DECODER_SHORTCUTS_LANES_ENTRIES_H

#include "decoder/lanes/packed.h"
#include "decoder/shortcuts/shortcuts.h"

/* For a min-sum list with N > 32: the number of 32-bit words of u after which no new branch can
 * catch the sent path. `llr` holds the root's LLRs. See late_branches.h. */
vu WIDTH_NAME(end_words)(const tree_job *job, const vf *llr);

void ISA_NAME(follow_8)(const tree_job *job, const uint32_t *bytes, uint32_t *right);
void ISA_NAME(follow_16)(const tree_job *job, const uint32_t *bytes, uint32_t *right);
void ISA_NAME(find_ends_8)(const tree_job *job, const uint32_t *bytes, uint32_t *end_words);

#endif
