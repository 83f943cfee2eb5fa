/* polarcons: builds polar codes for a given decoder and channel, and measures them.
 *
 * Conventions
 *   x = u F^(kron n) in natural order. A mask has one byte a bit: 1 information, 0 frozen.
 *   The CRC takes the last information positions. A positive LLR means 0.
 *   A parity bit (dynamic frozen bit) is a 0 of the mask whose value is a sum of earlier bits of u.
 *   Error rates are those of uniformly random messages.
 *   Results depend on the seed, never on the threads or the instruction set. Another libm may round
 *   otherwise, and so rank two nearly equal bits otherwise.
 *
 * Start each input struct from its _defaults function. The member `size`, and that function's
 * argument of the same name, take the struct's sizeof. The library does not read them.
 * When a call refuses its arguments, polarcons_job_check says why in a full sentence.
 * The library has no global state, never prints and never exits. Objects other than a
 * checkpoint do not change once created, so threads may share them. */
#ifndef POLARCONS_H
#define POLARCONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

#define POLARCONS_VERSION "0.3.0"
#define POLARCONS_MAX_LENGTH 1048576U
#define POLARCONS_MAX_SAMPLED_LENGTH 16384U /* sampled constructions and rare-event sampling */
#define POLARCONS_MAX_PARITY_LENGTH 16384U  /* codes with parity bits, and spectra */
#define POLARCONS_MAX_SEQUENCE_LENGTH 4096U /* of a sequence that is designed */
#define POLARCONS_MAX_LIST_SIZE 256U
#define POLARCONS_MAX_FLIPS 1024U
#define POLARCONS_MAX_ITERATIONS 1000U
#define POLARCONS_MAX_TABLE_OUTPUTS 4096U
#define POLARCONS_MAX_THREADS 1024U
#define POLARCONS_MAX_ESN0 100.0        /* |Es/N0| in dB */
#define POLARCONS_MIN_TARGET_BLER 1e-13 /* targets lie between this and 0.5 */

typedef enum {
    POLARCONS_OK = 0,
    POLARCONS_CANCELLED, /* a callback asked to stop */
    POLARCONS_NO_MEMORY,
    POLARCONS_BAD_ARGUMENT,  /* a null pointer, or an option outside its range */
    POLARCONS_BAD_LENGTH,    /* too long for the job, or no power of two without rate matching */
    POLARCONS_BAD_DIMENSION, /* message and CRC do not fit, or contradict the mask */
    POLARCONS_BAD_CRC,
    POLARCONS_BAD_MASK, /* information on a bit that shortening must freeze, or not the chain's */
    POLARCONS_BAD_DECODER,
    POLARCONS_NEEDS_CRC,   /* DSCF and adaptive SCL */
    POLARCONS_BAD_CHANNEL, /* missing, out of range, asymmetric, or without a point to vary */
    POLARCONS_NO_ISA,      /* this processor or build lacks the instruction set */
    POLARCONS_UNREACHABLE, /* no channel point or CRC meets the target */
    POLARCONS_BAD_CHECKPOINT,
    POLARCONS_OUT_OF_FRAMES, /* max_frames came before any result */
    POLARCONS_BAD_PARITY,    /* a term breaks the rules, or shape or decoder allow no parity bits */
    POLARCONS_NEEDS_MARGIN,  /* the job looks into a decoder that says only what it decided */
    POLARCONS_DECODER_FAILED, /* the caller's returned false, or gave bytes other than 0 and 1 */
    POLARCONS_DECODER_VARIES, /* it gave two answers to one frame */
    POLARCONS_BAD_MODULATION, /* it, or its levels, do not go with the rest of the job */
    POLARCONS_TOO_FEW_NODES,  /* no mask keeps to max_nodes */
    POLARCONS_UNCOUNTABLE, /* sampling cannot be trusted here, and the target is too low to count */
    POLARCONS_DECODER_CHANGED /* the caller's decoder no longer answers as its checkpoint says */
} polarcons_status;

const char *polarcons_version(void);
const char *polarcons_status_text(polarcons_status status);

/* ---- Codes ---- */

typedef enum {
    POLARCONS_MATCH_NONE = 0,
    POLARCONS_MATCH_SHORTEN,          /* drops the last code bits */
    POLARCONS_MATCH_PUNCTURE,         /* drops the first */
    POLARCONS_MATCH_SHORTEN_REVERSED, /* the same two, at bit-reversed positions */
    POLARCONS_MATCH_PUNCTURE_REVERSED,
    POLARCONS_MATCH_5G,          /* TS 38.212, 5.3.1 and 5.4.1 */
    POLARCONS_MATCH_5G_DOWNLINK, /* the same with a mother length of at most 512 */
    POLARCONS_MATCH_AUTO         /* polarcons_code_construct picks one */
} polarcons_rate_match;

/* The whole chains of TS 38.212, from the payload to the transmitted bits. */
typedef enum {
    POLARCONS_CHAIN_NONE = 0,
    POLARCONS_CHAIN_UCI, /* 6.3.1.2 to 6.3.1.5, for 12 to 1706 bits */
    POLARCONS_CHAIN_DCI, /* 7.3.2 to 7.3.4, for 1 to 140 */
    POLARCONS_CHAIN_BCH  /* 7.1.3 to 7.1.5, for the 32 that have been scrambled */
} polarcons_nr_chain;

/* Mapped as in TS 38.211, 5.1. From QPSK on, the channel is AWGN or Rayleigh fading with one gain
 * for each complex symbol, its point is that symbol's Es/N0, and the bits are scrambled. The
 * demapper is max-log, unless the decoder's arithmetic is exact. */
typedef enum {
    POLARCONS_BPSK = 0,
    POLARCONS_QPSK,
    POLARCONS_16QAM,
    POLARCONS_64QAM,
    POLARCONS_256QAM
} polarcons_modulation;

/* The order in which the bits fill the symbols. It is part of the pattern, and BPSK has none. */
typedef enum {
    POLARCONS_INTERLEAVE_USUAL = 0, /* the triangle from 16QAM on */
    POLARCONS_INTERLEAVE_NONE,
    POLARCONS_INTERLEAVE_TRIANGLE, /* TS 38.212, 5.4.1.3 */
    POLARCONS_INTERLEAVE_BLOCKS    /* a block for each bit of I and Q, the weakest first */
} polarcons_interleaver;

/* All that defines a code besides its mask and any parity terms. */
typedef struct {
    size_t size;
    uint32_t length;         /* transmitted bits */
    uint32_t message_bits;   /* without the CRC */
    uint32_t crc_bits;       /* 0 to 32 */
    uint32_t crc_polynomial; /* without its leading term: 0x1021 is x^16 + x^12 + x^5 + 1 */
    polarcons_rate_match rate_match;
    /* Not 0: a PAC code, whose binary digits are g, with g0 on top: 0133 is 1011011. Message and
     * CRC lie on the mask's bits of v, and u = v * g, but for the bits that shortening keeps at 0.
     */
    uint32_t pac_polynomial;
    bool systematic; /* message and CRC are x at the mask's positions; not with parity bits */
    /* A chain sets the CRC, the rate matching, the mask and the parity bits itself. Under
     * POLARCONS_NR_SEGMENTS the mask, the pattern and a profile are those of the second segment,
     * which has length / 2 bits. Decoders take filler and padding bits as frozen. */
    polarcons_nr_chain nr;
    uint32_t rnti;                     /* for DCI: 16 bits */
    polarcons_modulation modulation;   /* the length fills whole symbols */
    polarcons_interleaver interleaver; /* a chain has its own */
    /* I and Q each carry a label of m bits, counted from the lowest amplitude. Each digit, least
     * first, is a polar code of length / m, a power of two. Mask and transmitted bits run level
     * after level, under one CRC. For SC and its lists in floating point; not with a chain, rate
     * matching, an interleaver, parity bits or systematic encoding. */
    bool multilevel;
} polarcons_shape;

/* u[bit] is the sum of u[source] over all the terms of that bit.  */
typedef struct {
    uint32_t bit, source;
} polarcons_parity_term;

typedef struct {
    size_t size;
    uint32_t minimum_distance; /* in bits, of the bare mask's code; 0 if it has no information */
    double log2_multiplicity;  /* log2 of the number of words of that weight; NaN if no formula */
    bool contiguous;           /* domination contiguous: systematic by encoding twice */
    /* The index's binary digits fall into blocks, within which any linear map keeps the bare mask's
     * code. Their sizes, from the lowest digit and ending in 0; and how many different decoders
     * those maps make of SC. */
    uint8_t blocks[24];
    double ensemble_decoders;
} polarcons_properties;

typedef struct polarcons_code polarcons_code;

/* (256,128), no CRC, no rate matching. Pass sizeof *shape. */
void polarcons_shape_defaults(polarcons_shape *shape, size_t size);
/* Checks `shape` and gives the length of its mask, which is that of the mother code. */
polarcons_status polarcons_shape_mask_length(const polarcons_shape *shape, uint32_t *mask_length);

/* What TS 38.212 does with this length, message size and CRC. */
typedef enum {
    POLARCONS_NR_UNUSED = 0, /* it sends no such block */
    POLARCONS_NR_PLAIN,      /* it sends the code of POLARCONS_5G and POLARCONS_MATCH_5G */
    POLARCONS_NR_PARITY,     /* it adds parity-check bits */
    POLARCONS_NR_SEGMENTS,   /* it sends two blocks; so much is said of any CRC */
    POLARCONS_NR_DOWNLINK    /* it distributes the CRC */
} polarcons_nr_use;

polarcons_nr_use polarcons_shape_nr_use(const polarcons_shape *shape);
/* The shape's own chain, or else the one that has its length, message size, CRC and modulation, or
 * none. 5G sends DCI and BCH on QPSK only. */
polarcons_nr_chain polarcons_shape_nr_chain(const polarcons_shape *shape);
/* The lengths that a chain can send a payload in; POLARCONS_BAD_DIMENSION if there are none. */
polarcons_status polarcons_nr_lengths(polarcons_nr_chain chain, uint32_t message_bits,
                                      uint32_t *least, uint32_t *most);

/* For a 5G chain the mask is null, or the chain's own. */
polarcons_status polarcons_code_create(const polarcons_shape *shape, const uint8_t *mask,
                                       polarcons_code **code);
/* The terms may come in any order. No bit may be on the mask or shortened, and each source is an
 * earlier bit of any kind. */
polarcons_status polarcons_code_create_parity(const polarcons_shape *shape, const uint8_t *mask,
                                              const polarcons_parity_term *terms, size_t count,
                                              polarcons_code **code);
void polarcons_code_destroy(polarcons_code *code);
/* The whole shape, from which polarcons_code_create_parity makes the same code again. */
const polarcons_shape *polarcons_code_shape(const polarcons_code *code);

uint32_t polarcons_code_mask_length(const polarcons_code *code);
const uint8_t *polarcons_code_mask(const polarcons_code *code);
/* The terms, a PAC code's too, in ascending order and with only information bits as sources. It
 * writes at most `capacity`, and counts them all. */
polarcons_status polarcons_code_copy_parity(const polarcons_code *code,
                                            polarcons_parity_term *terms, size_t capacity,
                                            size_t *count);
/* For each transmitted bit, its position in the mother codeword. */
const uint32_t *polarcons_code_pattern(const polarcons_code *code);
polarcons_status polarcons_code_describe(const polarcons_code *code,
                                         polarcons_properties *properties);
/* A parity-check matrix of the mother code, with its CRC and parity bits: `rows` independent rows
 * of a byte for each bit of the mask. A null `matrix` only counts them. DCI's words are a coset of
 * it. */
polarcons_status polarcons_code_check_matrix(const polarcons_code *code, uint8_t *matrix,
                                             uint32_t *rows);
/* Turns message_bits bytes of 0 or 1 into `length` transmitted ones. */
polarcons_status polarcons_code_encode(const polarcons_code *code, const uint8_t *message,
                                       uint8_t *transmitted);
/* Turns those into I and Q of each symbol, with a mean energy of 1 and no scrambling. */
polarcons_status polarcons_code_modulate(const polarcons_code *code, const uint8_t *transmitted,
                                         float *symbols);

/* ---- Channels ---- */

typedef enum {
    POLARCONS_AWGN = 0, /* the point is Es/N0 in dB */
    POLARCONS_BEC,      /* the erasure probability, 0 to 1 */
    POLARCONS_BSC,      /* the crossover probability, 0 to 0.5 */
    POLARCONS_RAYLEIGH, /* the mean Es/N0 in dB; the receiver knows each symbol's gain */
    POLARCONS_TABLE     /* no point */
} polarcons_channel_kind;

typedef struct polarcons_channel polarcons_channel;

polarcons_status polarcons_channel_create(polarcons_channel_kind kind, double point,
                                          polarcons_channel **channel);
/* W(y|0) and W(y|1) for each output. Columns must sum to 1 within 1 %, and are rescaled. Each
 * output needs a mirror image within 1 %; `bad_output`, if not null, receives one that has none
 * or that is negative, or `outputs` when the fault lies in no single line. */
polarcons_status polarcons_channel_create_table(const double *given_0, const double *given_1,
                                                uint32_t outputs, uint32_t *bad_output,
                                                polarcons_channel **channel);
void polarcons_channel_destroy(polarcons_channel *channel);
/* Es/N0 in dB of the AWGN channel of equal capacity. */
double polarcons_channel_equivalent_esn0(const polarcons_channel *channel);
/* The normal approximation to the least BLER of any code of this size; it is no bound. NaN where
 * it means nothing: for at most 2 * length messages, at a rate below half the capacity, and on a
 * channel so clean that a block's information has a skewness below -sqrt(2) (on a BSC, under half
 * an error a block). Without a message, or where the channel carries all or nothing, it is exact.
 */
double polarcons_channel_limit(const polarcons_channel *channel, uint32_t length,
                               uint32_t message_bits);
/* The same for a shape's size and modulation: its whole constellation, with equally likely points.
 */
double polarcons_shape_limit(const polarcons_shape *shape, const polarcons_channel *channel);
/* A union bound's term: the chance that a word which differs in `weight` symbols is likelier than
 * the sent one, with a tie counted at half. For a table it is Bhattacharyya's bound on that. */
double polarcons_channel_pair_error(const polarcons_channel *channel, uint32_t weight);

/* What the best code of a size can do. Some code reaches the random-coding union bound, and none
 * passes the meta-converse; those two are NaN but on the BEC, the BSC, and AWGN with BPSK or QPSK.
 */
typedef struct {
    size_t size;
    double normal, rcu, converse;
} polarcons_bounds;

/* Only the shape's length, message bits and modulation count. The first gives the three BLERs; the
 * second the channel point at which each is `bler`, or NaN if there is none. */
polarcons_status polarcons_bounds_compute(const polarcons_shape *shape,
                                          const polarcons_channel *channel,
                                          polarcons_bounds *blers);
polarcons_status polarcons_bounds_find(const polarcons_shape *shape, polarcons_channel_kind kind,
                                       double bler, polarcons_bounds *points);

/* ---- Decoders ---- */

typedef enum {
    POLARCONS_SC = 0,
    POLARCONS_SCL,
    POLARCONS_DSCF,
    POLARCONS_ASCL, /* SC, then the whole list if the CRC fails */
    POLARCONS_EXEC, /* the caller's own: see `decode` */
    /* These take neither parity bits nor fixed point. */
    POLARCONS_BP,      /* belief propagation */
    POLARCONS_SCAN,    /* soft cancellation */
    POLARCONS_ENSEMBLE /* SC on list_size permutations, as far as the mask has them */
} polarcons_decoder_kind;

/* Frames for the caller's own decoder. The library fills this in. */
typedef struct {
    size_t size;
    const polarcons_code *code; /* lasts for this batch only; a search tries many */
    uint64_t code_id;           /* changes when the code does */
    uint32_t thread;            /* below the options' threads; batches that run at once differ */
    uint32_t frames;
    const float *llrs; /* [frames][length], as sent */
    uint8_t *messages; /* to fill: [frames][message_bits] */
    uint8_t *accepted; /* to fill: [frames], 0 where the decoder knows that it failed */
} polarcons_batch;

/* Runs on several threads at once. The answer must depend on the code and the frame alone; a few
 * frames are sent twice to check that. Returning false ends the call. */
typedef bool (*polarcons_decode)(void *context, const polarcons_batch *batch);

typedef enum {
    POLARCONS_MINSUM = 0,
    POLARCONS_EXACT,
    POLARCONS_FIXED /* min-sum on integers that saturate; the man page defines it */
} polarcons_arithmetic;

typedef struct {
    size_t size;
    polarcons_decoder_kind kind;     /* SC */
    polarcons_arithmetic arithmetic; /* min-sum */
    uint32_t list_size;              /* 4 */
    uint32_t flips;                  /* DSCF's extra attempts: 10 */
    double alpha;                    /* DSCF's metric scale, 0.001 to 1000: 0.3367 */
    /* The bits that DSCF may flip, or null for all: a mask as long as the code's. For a
     * construction that is the shape's mask length, and any bits beyond it are not flipped. */
    const uint8_t *flip_set;
    /* The widths of POLARCONS_FIXED. Those of LLRs count the sign. */
    uint32_t channel_bits;  /* 2 to internal_bits: 6 */
    uint32_t internal_bits; /* up to 16: 8 */
    uint32_t fraction_bits; /* 0 to 8: 1 */
    uint32_t metric_bits;   /* of a list, 4 to 16: 16 */
    /* For POLARCONS_EXEC, which takes no fixed point. */
    polarcons_decode decode;
    void *decode_context;
    double scale;        /* of BP's min-sum check nodes, 0.1 to 1: 0.9375 */
    uint32_t iterations; /* 0: at most 30 for BP, and 4 for SCAN */
} polarcons_decoder;

void polarcons_decoder_defaults(polarcons_decoder *decoder, size_t size);

/* ---- Options ---- */

typedef enum {
    POLARCONS_ISA_BEST = 0,
    POLARCONS_ISA_SCALAR,
    POLARCONS_ISA_AVX2,
    POLARCONS_ISA_AVX512,
    POLARCONS_ISA_NEON
} polarcons_isa;

typedef enum {
    POLARCONS_AUTO = 0, /* the cheaper of COUNT and RARE, or TEMPER if RARE cannot run */
    POLARCONS_COUNT,
    POLARCONS_SOFT,     /* read off the decoder's LLRs: near the BLER, but not the BLER */
    POLARCONS_RARE,     /* follows a built-in decoder's margin */
    POLARCONS_TEMPER,   /* needs only to know which frames fail. Thresholds obey it too. */
    POLARCONS_SYNDROMES /* only in results: what AUTO takes for false alarms where it can */
} polarcons_estimator;

typedef enum {
    POLARCONS_REFINED = 0,
    POLARCONS_GREEDY,
    POLARCONS_GREEDY_LITERAL,
    POLARCONS_GA,
    POLARCONS_TV,
    POLARCONS_BHATTACHARYYA,
    POLARCONS_MC,
    POLARCONS_5G,
    POLARCONS_PW,
    POLARCONS_RM,
    POLARCONS_RM_POLAR
} polarcons_method;

typedef enum { POLARCONS_NORMAL = 0, POLARCONS_QUICK, POLARCONS_THOROUGH } polarcons_effort;

/* The nodes that a fast decoder takes whole: all frozen, all information, information at the last
 * bit alone, and at all but the first. None holds a parity bit. */
typedef enum { POLARCONS_R0 = 0, POLARCONS_R1, POLARCONS_REP, POLARCONS_SPC } polarcons_node_kind;

/* Both run on the calling thread, and return false to cancel. `done` is a guess from 0 to 1. */
typedef bool (*polarcons_progress)(void *context, const char *stage, double done);
typedef bool (*polarcons_save)(void *context, const void *bytes, size_t size);

typedef struct polarcons_checkpoint polarcons_checkpoint;

typedef struct {
    size_t size;
    uint64_t seed;     /* 1 */
    uint32_t threads;  /* 0: the cores that affinity and cgroups allow */
    polarcons_isa isa; /* the best */
    polarcons_progress progress;
    void *progress_context;
    polarcons_checkpoint *checkpoint;

    polarcons_estimator estimator; /* auto */
    uint64_t errors;     /* counting stops here. 0: 100, or under auto what `precision` needs */
    uint64_t max_frames; /* no estimate or threshold decodes more. 0: 1e9, less in a construction */
    uint64_t first_frame; /* counting starts at this frame, so that runs can be split: 0 */
    double precision;     /* relative half-width that all but counting reach: 0.2 */

    polarcons_method method; /* refined */
    polarcons_effort effort; /* normal */
    double target_bler;      /* above 0: design for the point where the code reaches it */
    double max_undetected;   /* above 0: a rate that the CRC search keeps to, and estimates test */
    uint32_t tv_alphabet;    /* outputs that Tal-Vardy keeps, even, 4 to 1024. 0: a default */
    bool search_crc;         /* refined chooses the CRC too */
    /* Refined chooses parity bits too, for a shape that is neither PAC nor systematic. Only a list
     * gains from them, so other decoders get a plain code. */
    bool search_parity;
    /* In place of the standard's, for the method POLARCONS_5G and for a chain: every index below
     * sequence_length, least reliable first. A shorter code skips those that it lacks. */
    const uint32_t *sequence;
    uint32_t sequence_length;
    bool count_bit_errors;    /* polarcons_bler_estimate gives the BER too, except under soft */
    uint32_t largest_node[4]; /* by polarcons_node_kind. 0: any size; 1: that kind is never whole */
    /* Above 0: the most leaves of the tree, cut at those nodes, that a construction may have. For
     * refined, GA, TV and Bhattacharyya, up to the sampled length and without parity bits. */
    uint32_t max_nodes;
} polarcons_options;

void polarcons_options_defaults(polarcons_options *options, size_t size);
bool polarcons_isa_available(polarcons_isa isa);

/* A log of finished work. It hands its bytes to `save` a few times a second, and after each call.
 * Create it from the last bytes saved (or from none), repeat the same calls in the same order,
 * and they skip what was done and give the same results. A call with other arguments starts afresh,
 * and its work replaces the rest of the log. */
polarcons_status polarcons_checkpoint_create(const void *bytes, size_t size, polarcons_save save,
                                             void *context, polarcons_checkpoint **checkpoint);
void polarcons_checkpoint_destroy(polarcons_checkpoint *checkpoint);

/* ---- Decoding and measuring. A null `options` means the defaults. ---- */

/* Decodes frames of `length` LLRs into message_bits bytes each. Infinities are fine, NaN is not. A
 * multilevel code needs its symbols instead. */
polarcons_status polarcons_frames_decode(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_options *options, size_t frames,
                                         const float *llrs, uint8_t *messages);
/* The same, with a byte for each frame in `passed`: 1 if its CRC passed, or if there is none. */
polarcons_status polarcons_frames_decode_checked(const polarcons_code *code,
                                                 const polarcons_decoder *decoder,
                                                 const polarcons_options *options, size_t frames,
                                                 const float *llrs, uint8_t *messages,
                                                 uint8_t *passed);
/* The same from LLRs after rate recovery: a frame has one for each bit of the mask, and of each
 * segment. Not for the caller's own decoder. `passed` may be null. */
polarcons_status polarcons_recovered_decode(const polarcons_code *code,
                                            const polarcons_decoder *decoder,
                                            const polarcons_options *options, size_t frames,
                                            const float *recovered, uint8_t *messages,
                                            uint8_t *passed);
/* Makes those of frames of `length` LLRs. In fixed point they are rounded and limited too, to the
 * decoder's integers over 2^fraction_bits. */
polarcons_status polarcons_frames_recover(const polarcons_code *code,
                                          const polarcons_decoder *decoder, size_t frames,
                                          const float *llrs, float *recovered);
/* Decodes from symbols as polarcons_code_modulate gives them, in noise of this Es/N0 in dB.
 * `gains` is null, or has the real factor that each symbol was received with. `passed` may be null.
 */
polarcons_status polarcons_symbols_decode(const polarcons_code *code,
                                          const polarcons_decoder *decoder,
                                          const polarcons_options *options, size_t frames,
                                          const float *symbols, const float *gains, double esn0,
                                          uint8_t *messages, uint8_t *passed);

/* Samples up to `capacity` frames that the decoder gets wrong: message_bits sent bytes and `length`
 * LLRs each. Neighbours are related. It finds fewer only near the floor of sampling. A multilevel
 * code has no such LLRs. */
polarcons_status polarcons_failures_find(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_channel *channel,
                                         const polarcons_options *options, size_t capacity,
                                         uint8_t *messages, float *llrs, size_t *count);
/* Likewise, independent frames that it gets right. It finds fewer only if nearly all fail. */
polarcons_status polarcons_successes_find(const polarcons_code *code,
                                          const polarcons_decoder *decoder,
                                          const polarcons_channel *channel,
                                          const polarcons_options *options, size_t capacity,
                                          uint8_t *messages, float *llrs, size_t *count);

typedef enum {
    POLARCONS_REACHED = 0, /* the errors or the precision asked for */
    POLARCONS_FRAME_LIMIT, /* max_frames came first, or without it the limit on a search for false
                              passes */
    POLARCONS_FLOOR,       /* below what sampling resolves: only `high` is informative */
    POLARCONS_UNMIXED /* the chains did not mix, so the figures are those of a count, which ended
                         short of its errors */
} polarcons_stop;

typedef struct {
    size_t size;
    polarcons_estimator estimator; /* the one that ran; never auto */
    polarcons_stop stop;
    double bler, low, high;             /* with its 95 % interval */
    double path_loss, path_selection;   /* list decoders: the two parts of the BLER, else 0 */
    double undetected, undetected_high; /* wrong, yet the CRC passed; and its upper bound */
    uint64_t frames;                    /* sampling: all the decodes spent */
    uint64_t errors; /* sampling: failing frames seen, which are not independent */
    uint64_t path_loss_errors, path_selection_errors, undetected_errors; /* count and soft */
    /* All 0 without count_bit_errors. The interval allows for errors that come in bursts. */
    double ber, ber_low, ber_high;
    uint64_t bit_errors,
        bit_error_squares; /* count: over the frames, of their wrong message bits */
    uint32_t message_bits; /* of a frame */
    /* For the caller's own decoder: the upper bound on the BLER that plain frames alone prove. A
     * fault that sampling cannot follow may be as frequent as this. Otherwise 0. */
    double counted_high;
} polarcons_bler;

polarcons_status polarcons_bler_estimate(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_channel *channel,
                                         const polarcons_options *options, polarcons_bler *result);
/* Fills the rates and intervals of a counting run from its counts, such as sums of shards. */
polarcons_status polarcons_bler_from_counts(polarcons_bler *result);

/* In `bler`, `low` and `high`: the share of frames that pass the CRC when nothing is sent, and the
 * LLRs are scaled as on this channel, which is AWGN or Rayleigh fading. `errors` counts them. The
 * estimator is AUTO or COUNT. */
polarcons_status polarcons_false_alarm_estimate(const polarcons_code *code,
                                                const polarcons_decoder *decoder,
                                                const polarcons_channel *channel,
                                                const polarcons_options *options,
                                                polarcons_bler *result);

/* The mean passes of SC, paths or iterations that a frame takes, or a segment of one: to 1 %,
 * unless max_frames (0: 1e7) comes first. The caller's own decoder does not tell. */
polarcons_status polarcons_work_estimate(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_channel *channel,
                                         const polarcons_options *options, double *work);

/* E[P'_i] for each bit of the mask: the chance that SC first errs there, or that the list loses
 * the sent path there, read off the LLRs. `total`, if not null, receives their sum, with the
 * estimator that drew the frames. */
polarcons_status polarcons_profile_estimate(const polarcons_code *code,
                                            const polarcons_decoder *decoder,
                                            const polarcons_channel *channel,
                                            const polarcons_options *options, double *probabilities,
                                            polarcons_bler *total);

typedef struct {
    size_t size;
    double point, low, high; /* with its 95 % interval; low <= high */
    uint64_t decodes;
    polarcons_stop stop; /* with POLARCONS_FRAME_LIMIT the interval is wider than asked for */
} polarcons_threshold;

/* The channel point at which `code` reaches options->target_bler. */
polarcons_status polarcons_threshold_find(const polarcons_code *code,
                                          const polarcons_decoder *decoder,
                                          polarcons_channel_kind kind,
                                          const polarcons_options *options,
                                          polarcons_threshold *result);

typedef struct {
    size_t size;
    uint32_t max_weight;  /* the greatest that was searched */
    uint32_t exact_below; /* from this weight on, the counts are lower bounds */
    bool complete;        /* all that was asked for is exact */
} polarcons_spectrum;

/* Fills counts[length + 1] with the nonzero messages by the weight of what they send, up to
 * `max_weight`, or with 0 up to the least that occurs. options->effort limits the work. */
polarcons_status polarcons_code_spectrum(const polarcons_code *code,
                                         const polarcons_options *options, uint32_t max_weight,
                                         uint64_t *counts, polarcons_spectrum *result);

/* ---- Constructing ---- */

/* The leaves of the decoding tree, of one segment, when it is cut at options->largest_node; and the
 * fewest that any mask of a shape has. */
polarcons_status polarcons_code_nodes(const polarcons_code *code, const polarcons_options *options,
                                      uint32_t *nodes);
polarcons_status polarcons_shape_least_nodes(const polarcons_shape *shape,
                                             const polarcons_options *options, uint32_t *nodes);

/* What a construction found. Figures come from samples that took no part in choosing the code,
 * and are NaN where they do not apply. Gains are in dB of the AWGN channel of equal capacity
 * (on Rayleigh fading, of its own Es/N0), at the code's BLER; margins are 95 % half-widths. */
typedef struct {
    size_t size;
    uint64_t decodes;
    uint32_t unresolved_bits; /* frozen by formula, since no error could be sampled */
    double design_point;      /* where the method ranked the bits */
    double point;             /* where `estimate` holds: the channel's, or the target's */
    /* With a target: the 95 % interval of that point. NaN if it could be neither sampled nor
     * counted; `estimate` then says what is known at `point`. */
    double point_low, point_high;

    /* Refined only: two rivals at `point`, with the CRCs below. One is the best classical code. The
     * other is the chain of polarcons_shape_nr_chain for its CRC, or without one has 5G's sequence
     * and rate matching. Unless that wins, its figures are NaN where 5G sends something else in its
     * place, and where it would be list or flip decoded with a shorter CRC than 5G has. A loss is a
     * negative gain. */
    double nr_bler, nr_gain_db, nr_gain_margin_db;
    double classical_bler, classical_gain_db, classical_gain_margin_db;
    double classical_design_point;
    polarcons_method classical_method;
    bool beats_nr, beats_classical;       /* by more than the sampling error */
    bool loses_to_nr, loses_to_classical; /* likewise */

    /* With search_parity and a list: a third rival, the best code without parity bits that the
     * search met. With search_crc too, it and the classical one may have a CRC that the result has
     * not. */
    double plain_bler, plain_gain_db, plain_gain_margin_db;
    /* How much worse a channel the normal approximation needs for the same BLER. NaN where
     * polarcons_channel_limit is, on that channel. */
    double limit_gap_db;
    uint32_t plain_crc_bits;
    bool beats_plain, loses_to_plain;

    /* The rivals' CRCs, as in a shape. They are the code's own, except with search_crc: each rival
     * then has the polynomial that suits it best, of those that the search met or 5G has. */
    uint32_t plain_crc_polynomial;
    uint32_t classical_crc_bits, classical_crc_polynomial;
    uint32_t nr_crc_bits, nr_crc_polynomial;

    double converse_gap_db; /* as limit_gap_db, for the meta-converse */

    /* The rivals' polarcons_code_nodes, or 0. All but 5G's keep to max_nodes. */
    uint32_t nr_nodes, classical_nodes, plain_nodes;
} polarcons_report;

/* Builds a code by options->method, or the shape's chain. Chains, 5G, PW and RM accept a null
 * `channel`, and so cannot rank the levels of a multilevel code. With a target BLER only the
 * channel's kind counts, and GA, TV, Bhattacharyya and RM-polar try many design points and keep the
 * best. `report` and `estimate` may be null; with both null nothing is scored. estimate->frames
 * stays 0 when there is no channel or the code is too long to sample. max_frames limits that
 * estimate (0: 3e7), and each one of a greedy or Monte Carlo method. */
polarcons_status polarcons_code_construct(const polarcons_shape *shape,
                                          const polarcons_decoder *decoder,
                                          const polarcons_channel *channel,
                                          const polarcons_options *options, polarcons_code **code,
                                          polarcons_report *report, polarcons_bler *estimate);

/* Every index of the mask, most reliable first, with the code's information bits at the front.
 * The order is options->method's where that is a formula; else Bhattacharyya's, or, without a
 * channel, that of the polarization weight. */
polarcons_status polarcons_code_rank(const polarcons_code *code, const polarcons_channel *channel,
                                     const polarcons_options *options, uint32_t *order);

/* ---- Designing a sequence ---- */

/* The codes that one sequence is to serve. */
typedef struct {
    size_t size;
    uint32_t length;                   /* a power of two: 256 */
    uint32_t shorter_lengths;          /* the sum of any others, such as 64 + 128: 0 */
    uint32_t crc_bits, crc_polynomial; /* as in a shape: none */
    /* Each length takes those of this range that fit in it, and needs one: 1, and all. */
    uint32_t least_message_bits, most_message_bits;
    polarcons_modulation modulation; /* these two as in a shape */
    polarcons_interleaver interleaver;
} polarcons_family;

void polarcons_family_defaults(polarcons_family *family, size_t size);

/* What a sequence gains over its rival at one length, on samples that took no part in the design.
 * Gains and margins are as in polarcons_report, and NaN where no code reaches the target. */
typedef struct {
    size_t size;
    uint32_t length, least_message_bits, most_message_bits;
    uint32_t formula_bits;  /* those at the two ends, which no sample ranked */
    polarcons_method rival; /* the 5G sequence, or beyond its length PW */
    /* The worst found. The sizes at which the design and the mean's sample saw the least gain are
     * measured anew; others may be worse. */
    uint32_t worst_message_bits;
    double worst_gain_db, worst_margin_db;
    double mean_gain_db, mean_margin_db; /* over the whole range */
} polarcons_sequence_report;

/* Fills sequence[family->length] with every index, least reliable first, so that the last bits
 * make a good code of each size at options->target_bler. `reports` is null, or has an element for
 * each length, shortest first. A flip set is refused. */
polarcons_status polarcons_sequence_design(const polarcons_family *family,
                                           const polarcons_decoder *decoder,
                                           polarcons_channel_kind kind,
                                           const polarcons_options *options, uint32_t *sequence,
                                           polarcons_sequence_report *reports);

/* ---- Why a call is refused ---- */

/* What a job is for. Each is named after the call that does it. */
typedef enum {
    POLARCONS_TO_CREATE = 0, /* a code, with or without parity bits */
    POLARCONS_TO_DECODE_FRAMES,
    POLARCONS_TO_DECODE_RECOVERED,
    POLARCONS_TO_DECODE_SYMBOLS,
    POLARCONS_TO_FIND_FRAMES, /* failures or successes */
    POLARCONS_TO_ESTIMATE_BLER,
    POLARCONS_TO_ESTIMATE_FALSE_ALARM,
    POLARCONS_TO_ESTIMATE_WORK,
    POLARCONS_TO_ESTIMATE_PROFILE,
    POLARCONS_TO_FIND_THRESHOLD,
    POLARCONS_TO_COUNT_SPECTRUM,
    POLARCONS_TO_CONSTRUCT,
    POLARCONS_TO_DESIGN_SEQUENCE /* for codes of this shape */
} polarcons_task;

/* A call's arguments. All but the shape may be null. Where the call takes a kind of channel, give
 * any channel of that kind. */
typedef struct {
    polarcons_task task;
    const polarcons_shape *shape;
    const uint8_t *mask;
    const polarcons_parity_term *terms;
    size_t term_count;
    const polarcons_decoder *decoder;
    const polarcons_channel *channel;
    const polarcons_options *options;
} polarcons_job;

/* Applies the rules of that call, without doing its work. If one is broken, it gives the call's
 * status, and writes the sentence that the tool prints into reason[capacity]. That names the cause
 * and the way out, in terms of the tool's options. */
polarcons_status polarcons_job_check(const polarcons_job *job, char *reason, size_t capacity);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
