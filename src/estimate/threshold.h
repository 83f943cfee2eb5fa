/* Finds the channel point at which a code has a given BLER. */
#ifndef POLARCONS_ESTIMATE_THRESHOLD_H
#define POLARCONS_ESTIMATE_THRESHOLD_H

#include "run/call.h"

/* One axis serves every channel: a quality in dB. It is Es/N0 where the channel has one, and else
 * the Es/N0 of the AWGN channel with the same Bhattacharyya parameter. */
double quality_to_point(polarcons_channel_kind kind, double quality);
double channel_quality(const polarcons_channel *channel);
/* The nearest quality that the search goes to. */
double quality_clamp(polarcons_channel_kind kind, double quality);

/* At this precision the search ends with its coarse estimates. */
#define COARSE_PRECISION 0.5

typedef struct {
    polarcons_channel_kind kind;
    double bler;
    double precision; /* the interval is that of a BLER known to this relative half-width */
    bool warm;        /* the starting point and its slope are probably good already */
} threshold_goal;

typedef struct {
    double quality;
    double margin;  /* the 95 % half-width, in dB */
    double slope;   /* how fast ln BLER falls for each dB */
    bool cut_short; /* a limit on the work came before the precision */
} crossing;

/* Half the precision asked of a BLER: differences between codes are small. */
double threshold_precision(const polarcons_options *options);

/* Where the normal approximation for this size reaches the BLER, or at most `tolerance` above.
 * It need not hold there. */
polarcons_status threshold_of_limit(const polarcons_shape *shape, polarcons_channel_kind kind,
                                    double bler, double tolerance, double *quality);

/* A starting point, from that. */
polarcons_status threshold_guess(const polarcons_shape *shape, const threshold_goal *goal,
                                 crossing *guess);

/* `found` holds the starting point on entry. */
polarcons_status threshold_find(call_state *run, const polarcons_code *code,
                                const polarcons_decoder *decoder, const threshold_goal *goal,
                                crossing *found);

/* The same for a fine precision and a low BLER. If its samples were taken close enough to the
 * crossing, `estimate` receives their figures, carried there along the slope; else its `frames`
 * become 0. */
polarcons_status threshold_find_with_estimate(call_state *run, const polarcons_code *code,
                                              const polarcons_decoder *decoder,
                                              const threshold_goal *goal, crossing *found,
                                              polarcons_bler *estimate);

polarcons_threshold threshold_points(polarcons_channel_kind kind, const crossing *found);

#endif
