/* The interface of a decoder. Each decoder is a decoder_type in the table in decoder.c. Callers
 * test a decoder's capabilities, and never its kind. */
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

/* A decoder with its settings. A numeric setting that the decoder does not take is 0, except that
 * the list size is then 1. The fixed-point widths always keep their values. */
typedef struct {
    const decoder_type *type;
    polarcons_decoder settings;
    /* True for a cheaper stand-in for another decoder (see make_surrogate). A surrogate may round
     * halves and break ties differently from the reference. */
    bool is_surrogate;
} decoder_setup;

/* The functions that only an external decoder needs. An external decoder is the caller's own,
 * behind a callback. It receives the LLRs of real codewords as they were transmitted. Its failures
 * need not become more likely as the noise grows. */
typedef struct {
    /* Passes a caller's LLRs to the decoder unchanged. `messages` and `passed` may be null. */
    polarcons_status (*decode_frames)(call_state *run, const polarcons_code *code,
                                      const polarcons_decoder *settings, size_t frames,
                                      const float *llrs, uint8_t *messages, uint8_t *passed);
    /* Hashes the decoder's answers to a fixed batch of frames, from very noisy to clean. */
    polarcons_status (*fingerprint)(const polarcons_code *code, const polarcons_decoder *settings,
                                    uint64_t *answers);
    /* The message that a simulated frame with this key sends. */
    void (*message_of_key)(uint32_t key, uint32_t bits, uint8_t *message);
} decoder_adapter;

struct decoder_type {
    const char *title; /* the decoder's name, as messages write it */
    /* Bit s is set if the decoder takes decoder_setting s. The widths of LLRs need no bit, because
     * every decoder takes them in fixed point. */
    uint32_t settings;
    /* The rough cost of a frame that is close to failing, in SC passes for each path. */
    uint32_t passes;
    /* Optional: this decoder's own default for a setting. 0 selects the library's default. */
    uint32_t usual[NUMERIC_SETTINGS];
    /* Null if the decoder supports parity bits, or fixed point. Otherwise each holds the reason
     * that the error message gives. */
    const char *no_parity, *no_fixed;

    /* Keeps a list. It reports whether the sent path was dropped, and whether a light word won. */
    bool has_list;
    /* Runs SC first, and does more work only if the CRC fails. It therefore needs a CRC. */
    bool retries;
    /* Reports how far each frame was from failing. */
    bool has_margin;
    /* The soft estimate, computed with the decoder `traced`, is close to this decoder's BLER. */
    bool has_soft_bler;
    /* Decodes multilevel codes, demapping each level from its own decisions; see level_table. */
    bool takes_levels;
    /* May gain from a CRC, although it has neither a list nor retries. */
    bool heeds_crc;
    /* Reports whether a light word won, although it has no list. */
    bool weighs_words;
    /* Decodes permuted frames. It improves on SC only if the mask has useful automorphisms. */
    bool permutes;
    /* Runs faster if it is given many blocks between two flushes. */
    bool takes_batches;
    const decoder_adapter *outside; /* null for a built-in decoder */
    /* The decoder whose trace feeds the soft estimate (see lanes/trace.c). Null if none is
     * suitable. */
    const decoder_type *traced;
    /* Optional: replaces the setup by a cheaper one that fails on nearly the same frames, if there
     * is one. `spread` estimates the standard deviation of a channel LLR. `cost` estimates the mean
     * final metric of the sent path. */
    void (*make_surrogate)(decoder_setup *setup, uint32_t n, double spread, double cost);

    /* The scalar decoder that defines every decision. It decodes the mother code's llr[n] into
     * u[n]. In fixed point, the LLRs are already quantised. */
    polarcons_status (*reference)(const code_model *code, const polarcons_decoder *settings,
                                  const float *llr, uint8_t *u, arena *memory);

    /* The decoder for blocks of frames; see receiver.h. All five functions are optional. Without
     * `decode`, the reference runs on each frame in turn. */
    void (*create)(receiver *r, arena *memory);
    void (*set_code)(receiver *r);
    void (*decode)(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits);
    void (*flush)(receiver *r);
    void (*screen)(receiver *r, const uint32_t *bytes, uint32_t *right);
};

/* Indexed by polarcons_decoder_kind.  */
extern const decoder_type *const decoder_types[];

/* decoder->kind must be valid. */
static inline const decoder_type *decoder_type_of(const polarcons_decoder *decoder) {
    return decoder_types[decoder->kind];
}

static inline bool decoder_is_external(const polarcons_decoder *decoder) {
    return decoder_type_of(decoder)->outside != NULL;
}

bool decoder_takes(const polarcons_decoder *decoder, decoder_setting setting);
/* The default of a setting for this kind of decoder. */
double decoder_usual(polarcons_decoder_kind kind, decoder_setting setting);
/* Changes a decoder's kind. A setting keeps its value, unless the two kinds have different defaults
 * for it. In that case the setting takes the new kind's default. */
void decoder_change_kind(polarcons_decoder *decoder, polarcons_decoder_kind kind);
/* The first kind that takes the setting, in some arithmetic. */
polarcons_decoder_kind decoder_that_takes(decoder_setting setting);

/* Validates a caller's decoder, without regard to any code, and copies it into `setup`. A null
 * `given` selects the defaults. `why` may be null. */
polarcons_status decoder_import(const polarcons_decoder *given, decoder_setup *setup, phrase *why);
/* Makes a decoder of the given type, keeping only the settings that this type takes. */
decoder_setup decoder_as(const decoder_type *type, polarcons_decoder settings);
/* An SCL decoder with the arithmetic of `setup`, or an SC decoder if list_size is 1. */
decoder_setup decoder_as_list(const decoder_setup *setup, uint32_t list_size);
/* The decoder's surrogate (see make_surrogate), or the decoder itself if it has no surrogate. */
decoder_setup decoder_surrogate(const decoder_setup *setup, uint32_t n, double spread, double cost);

/* Adds the decoder's kind and settings to a hash. n is the length of the mother code. */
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

/* An upper bound on the passes, paths or iterations that a frame takes beyond that least work. */
static inline uint32_t decoder_most_extra_work(const decoder_setup *setup) {
    const polarcons_decoder *settings = &setup->settings;
    const bool adds_paths =
        !decoder_always_lists(setup->type) && decoder_takes(settings, SETTING_LIST_SIZE);
    return settings->flips + settings->iterations + (adds_paths ? settings->list_size : 0);
}

#endif
