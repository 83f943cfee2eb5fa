/* Finds the channel point at which a code has a given BLER. */
#ifndef POLARCONS_ESTIMATE_THRESHOLD_H
#define POLARCONS_ESTIMATE_THRESHOLD_H

#include "estimate/scenario.h"

/* At this precision the search ends with its coarse estimates. */
#define COARSE_PRECISION 0.5

typedef struct {
    const link_type *link;
    double bler;
    double precision; /* the interval is that of a BLER known to this relative half-width */
    bool warm;        /* the starting point and its slope are probably good already */
    /* Optional, after a warm start: receives the fine samples' estimate, carried along the slope to
     * the crossing. It is left alone if they cannot tell. */
    polarcons_bler *estimate;
    bool settles; /* for a wider interval, if its replicas spread far more than is usual */
} threshold_goal;

typedef struct {
    double quality;
    double margin; /* the 95 % half-width, in dB */
    double slope;  /* how fast ln BLER falls for each dB */
    polarcons_stop stop;
} crossing;

/* Half the precision asked of a BLER: differences between codes are small. */
double threshold_precision(const polarcons_options *options);

/* Where the normal approximation for this size reaches the BLER, or at most `tolerance` above.
 * It need not hold there. */
polarcons_status threshold_of_limit(const polarcons_shape *shape, const link_type *link,
                                    double bler, double tolerance, double *quality);

/* A starting point, from that. */
polarcons_status threshold_guess(const polarcons_shape *shape, const threshold_goal *goal,
                                 crossing *guess);

/* `found` holds the starting point on entry. The scenario's channel is not read. A threshold for a
 * report is counted if sampling doubts it or plain frames refute it. Where that is too dear, the
 * status is POLARCONS_UNCOUNTABLE, and `found` holds what sampling gave. */
polarcons_status threshold_find(call_state *run, const scenario *scene, const threshold_goal *goal,
                                crossing *found);

polarcons_threshold threshold_points(const link_type *link, const crossing *found);

#endif
