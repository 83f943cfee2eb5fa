/* A decoder is a row of the table in decoder.c. Callers ask what it can do, never what it is. */
#ifndef POLARCONS_DECODER_DECODER_H
#define POLARCONS_DECODER_DECODER_H

#include "decoder/settings.h"
#include "run/call.h"
#include "support/arena.h"
#include "support/names.h"

typedef struct code_model code_model;
typedef struct receiver receiver;
typedef struct llr_block llr_block;
typedef struct frame_outcome frame_outcome;
typedef struct decoder_type decoder_type;

/* A decoder with its settings. Those that it does not take are 0, but for a list size of 1. */
typedef struct {
    const decoder_type *type;
    polarcons_decoder settings;
    /* It only stands in for another, and may round halves and break ties in its own way. */
    bool is_surrogate;
} decoder_setup;

/* All that the library does otherwise for the caller's own decoder. Such a decoder gets whole
 * blocks as they are sent, of real codes only, and its faults need not follow the noise. */
typedef struct {
    /* Decodes a caller's LLRs as they are. `messages` and `passed` may be null. */
    polarcons_status (*decode_frames)(call_state *run, const polarcons_code *code,
                                      const polarcons_decoder *settings, size_t frames,
                                      const float *llrs, uint8_t *messages, uint8_t *passed);
    /* A hash of its answers to one fixed batch, whose frames range from hopeless to clean. */
    polarcons_status (*fingerprint)(const polarcons_code *code, const polarcons_decoder *settings,
                                    uint64_t *answers);
    /* The message that a simulated frame with this key sends. */
    void (*message_of_key)(uint32_t key, uint32_t bits, uint8_t *message);
} decoder_adapter;

struct decoder_type {
    const char *title; /* in a sentence */
    uint32_t settings; /* bit s: it takes the decoder_setting s. All take the widths of LLRs. */
    uint32_t passes;   /* a frame near failure costs about so many of SC's, for each path */
    /* Optional: what a setting is unless it is given, in place of the library's default. */
    uint32_t usual[NUMERIC_SETTINGS];
    /* Optional: why it takes no parity bits, and why no fixed point. */
    const char *no_parity, *no_fixed;

    bool has_list;      /* it tells a lost path from a poor choice, and can tell a light word */
    bool retries;       /* it runs SC, and more only if the CRC fails, so it needs one */
    bool has_margin;    /* it can say how near a frame came to failing */
    bool has_soft_bler; /* the soft estimate on `traced` is near its own BLER */
    bool takes_levels;  /* it can demap each level from its own decisions; see level_table */
    bool heeds_crc;     /* without a list or retries, it may still gain from one */
    bool weighs_words;  /* without a list, it can still tell a light word */
    bool permutes;      /* it is as good as SC, and better by the mask's automorphisms */
    bool takes_batches; /* it is quicker with many blocks between two flushes */
    const decoder_adapter *outside; /* null for a built-in decoder */
    const decoder_type *traced; /* whose LLRs the paper's estimator reads; null if none will do */
    /* Optional: makes the setup a cheaper one that fails on nearly the same frames, if there is one
     * for LLRs of this spread and this mean cost to the sent word. */
    void (*make_surrogate)(decoder_setup *setup, uint32_t n, double spread, double cost);

    /* The definition, in plain C: from the mother code's llr[n], rounded already, to u[n]. */
    polarcons_status (*reference)(const code_model *code, const polarcons_decoder *settings,
                                  const float *llr, uint8_t *u, arena *memory);

    /* The same on blocks; see receiver.h. Without `decode`, the reference runs on each frame. The
     * others are optional. */
    void (*create)(receiver *r, arena *memory);
    void (*set_code)(receiver *r);
    void (*decode)(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits);
    void (*flush)(receiver *r);
    void (*screen)(receiver *r, const uint32_t *bytes, uint32_t *right);
};

/* Indexed by polarcons_decoder_kind.  */
extern const decoder_type *const decoder_types[];

/* For a decoder of a known kind. */
static inline const decoder_type *decoder_type_of(const polarcons_decoder *decoder) {
    return decoder_types[decoder->kind];
}

static inline bool decoder_is_external(const polarcons_decoder *decoder) {
    return decoder_type_of(decoder)->outside != NULL;
}

bool decoder_takes(const polarcons_decoder *decoder, decoder_setting setting);
/* What a setting is for this kind, unless it is given. */
double decoder_usual(polarcons_decoder_kind kind, decoder_setting setting);
/* Turns it into another kind. Settings carry over, unless that has another usual value. */
void decoder_change_kind(polarcons_decoder *decoder, polarcons_decoder_kind kind);
/* The first kind that takes the setting, in some arithmetic. */
polarcons_decoder_kind decoder_that_takes(decoder_setting setting);

/* Checks a caller's decoder by itself, and copies it. Null means the defaults. `why` may be null.
 */
polarcons_status decoder_import(const polarcons_decoder *given, decoder_setup *setup, phrase *why);
/* A decoder of that type, with those of the settings that it takes. */
decoder_setup decoder_as(const decoder_type *type, polarcons_decoder settings);
/* A list in the same arithmetic, or for the size 1 SC. */
decoder_setup decoder_as_list(const decoder_setup *setup, uint32_t list_size);
/* The decoder itself, if it has none. */
decoder_setup decoder_surrogate(const decoder_setup *setup, uint32_t n, double spread, double cost);

/* For a code of mother length n. */
uint64_t decoder_hash(uint64_t hash, const decoder_setup *setup, uint32_t n);

/* The cost of a frame near failure, in passes of SC. */
static inline uint32_t decoder_cost(const decoder_setup *setup) {
    return setup->type->passes * setup->settings.list_size;
}

static inline bool decoder_uses_crc(const decoder_type *type) {
    return type->has_list || type->retries;
}

static inline bool decoder_may_use_crc(const decoder_type *type) {
    return decoder_uses_crc(type) || type->heeds_crc;
}

/* Whether every frame ends in a choice among a list's words. */
static inline bool decoder_always_lists(const decoder_type *type) {
    return type->has_list && !type->retries;
}

/* The passes, paths or iterations that every frame takes. */
static inline uint32_t decoder_least_work(const decoder_setup *setup) {
    return decoder_always_lists(setup->type) ? setup->settings.list_size : 1;
}

/* And a bound on those that one takes on top. */
static inline uint32_t decoder_most_extra_work(const decoder_setup *setup) {
    const polarcons_decoder *settings = &setup->settings;
    const bool adds_paths =
        !decoder_always_lists(setup->type) && decoder_takes(settings, SETTING_LIST_SIZE);
    return settings->flips + settings->iterations + (adds_paths ? settings->list_size : 0);
}

#endif
