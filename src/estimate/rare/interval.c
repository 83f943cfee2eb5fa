#include "estimate/rare/interval.h"

#include <math.h>

/* The replicas' estimates are skewed, so fewer than LEAST_REPLICAS would show their spread too
 * poorly. */
enum { LEAST_REPLICAS = 24, MOST_REPLICAS_AT_ONCE = 256 };
/* A run needs only two thirds of LEAST_REPLICAS from LOOSE_PRECISION on, and only one third from
 * ROUGH_PRECISION on. */
static const double LOOSE_PRECISION = 0.3;
static const double ROUGH_PRECISION = 0.4;
enum { FEW_REPLICAS = 16, MANY_REPLICAS = 256 }; /* see is_lopsided */
/* If the pilot met failures but the replicas meet none, the run gives up after this many
 * replicas. */
enum { MOST_EMPTY_REPLICAS = 96 };
/* The words that one chain tries are correlated. This many of them count as one independent
 * trial. */
static const double WORDS_A_TRIAL = 2;
/* If ROUTE_MARGIN met no failure, it gives only a bound. The other failures then give a BLER only
 * if they exceed that bound by this factor. */
static const double FLOOR_CLEARANCE = 10;
/* A search for false passes that are too rare to meet ends after this many replicas at a precision
 * of 0.2. The number scales as 1 / precision^2. */
static const double SEARCH_REPLICAS = 96;

static double relative_error(replica_sums sums, uint64_t replicas) {
    if (replicas < 2 || sums.sum <= 0) {
        return 1;
    }
    const double count = (double)replicas;
    return sqrt(fmax(0, sums.squares / sums.sum * count / sums.sum - 1) / (count - 1));
}

double rare_relative_error(const rare_run *state) {
    return relative_error(state->failing, state->replicas);
}

/* The half-width of Student's interval for the logarithm of the mean. The logarithm makes the
 * interval lean upwards, as the estimates do. Widely spread replicas are also skewed: a run that
 * misses the few high ones finds both its mean and its spread too low. So the interval is widened
 * by an allowance that grows with the error, up to 40 %. */
static double log_half_width(double error, uint64_t replicas) {
    const double allowance =
        1 + 0.8 * fmin(error * sqrt((double)MIN(replicas, LEAST_REPLICAS)), 0.5);
    return student_quantile(MAX(replicas, 2) - 1) * error * allowance;
}

/* The rung at which a route searches for false passes; null if it has none. */
static const rung *search_rung(const ladder *steps) {
    const rung *last_but_one = &steps->rungs[MAX(steps->count, 2) - 2];
    return ladder_reaches_failure(steps) && last_but_one->searches ? last_but_one : NULL;
}

/* If the audit's fresh frames failed far more often than the pilot predicted, the chains lose some
 * kind of failure. This then returns a bound on those failures, and otherwise 0. The test allows
 * for a prediction that is several times too low. */
static double lost_by_chains(const route_run *way, uint64_t replicas) {
    const ladder *steps = &way->ladder;
    const uint64_t frames = replicas * steps->chains * rung_decodes(&steps->audit);
    return (double)way->audited >= 3 + 10 * steps->audit_guess * (double)frames
               ? binomial_interval(way->audited, frames).high
               : 0;
}

/* A bound on the failures of one route that the spread of the replicas cannot show. */
static double unseen_on(const route_run *way, uint64_t replicas) {
    if (way->ladder.count == 0) {
        return 0;
    }
    const double stuck = fmax(way->ladder.stuck, lost_by_chains(way, replicas));
    if (stuck > 0) {
        return stuck;
    }
    if (!ladder_reaches_failure(&way->ladder)) {
        return fmax(way->ladder.guess, way->ladder.floor);
    }
    /* The mean is geometric, so that one replica that ended on an early rung cannot dominate it. */
    const double deepest = exp(way->log_deepest / (double)MAX(replicas, 1));
    if (search_rung(&way->ladder) != NULL) {
        return deepest * fmin(1, UNSEEN_EVENTS * WORDS_A_TRIAL / (double)MAX(way->new_words, 1));
    }
    return way->failures == 0 ? deepest : 0;
}

/* Whether a few replicas outweigh all the others in a long tempered run. The run is worth sum^2 /
 * squares replicas of equal weight. */
static bool is_lopsided(const rare_run *state) {
    const replica_sums sums = state->failing;
    return state->tempers && state->replicas >= MANY_REPLICAS &&
           sums.sum * sums.sum < FEW_REPLICAS * sums.squares;
}

bool rare_is_stuck(const rare_run *state) {
    return state->routes[ROUTE_MARGIN].ladder.stuck > 0 ||
           state->routes[ROUTE_FALSE_PASS].ladder.stuck > 0 || is_lopsided(state) ||
           lost_by_chains(&state->routes[ROUTE_MARGIN], state->replicas) > 0;
}

/* A bound on all the failures that the spread of the replicas cannot show. In a lopsided run, the
 * highest replica may be the one that is right. */
static double unseen(const rare_run *state) {
    return unseen_on(&state->routes[ROUTE_MARGIN], state->replicas) +
           unseen_on(&state->routes[ROUTE_FALSE_PASS], state->replicas) +
           (is_lopsided(state) ? sqrt(state->failing.squares) : 0);
}

/* The upper end of the interval. The sampling error and the unseen failures are independent, so
 * they add in quadrature. */
static double upper_end(const rare_run *state, replica_sums sums, double error) {
    const double mean = sums.sum / (double)MAX(state->replicas, 1);
    return mean + hypot(mean * expm1(log_half_width(error, state->replicas)), unseen(state));
}

static double log_upper_half_width(const rare_run *state, double error) {
    return log(upper_end(state, state->failing, error) / rare_mean(state));
}

double rare_log_half_width(const rare_run *state) {
    return log_upper_half_width(state, rare_relative_error(state));
}

/* Whether ROUTE_MARGIN met no failure, and its bound is too large to neglect beside the failures
 * that were seen. */
static bool is_under_floor(const rare_run *state) {
    const route_run *by_margin = &state->routes[ROUTE_MARGIN];
    return by_margin->failures == 0 &&
           rare_mean(state) <= FLOOR_CLEARANCE * unseen_on(by_margin, state->replicas);
}

static uint64_t fewest_replicas(const rare_run *state, double precision) {
    if (rare_guess(state) == 0 || rare_is_stuck(state) || precision >= ROUGH_PRECISION) {
        return LEAST_REPLICAS / 3;
    }
    return precision >= LOOSE_PRECISION ? LEAST_REPLICAS - LEAST_REPLICAS / 3 : LEAST_REPLICAS;
}

/* A run that has missed the few high replicas shows little spread, and would stop too early. So the
 * length of a run is set by the widest spread that it has ever shown. A run that has met one high
 * replica then goes on until it should have met several. */
uint32_t rare_replicas_wanted(rare_run *state, double precision) {
    const double count = (double)state->replicas;
    const uint64_t least = fewest_replicas(state, precision);
    if (state->replicas < least) {
        return (uint32_t)(least - state->replicas);
    }
    if (rare_is_stuck(state)) {
        return 0;
    }
    if (is_under_floor(state)) {
        const ladder *steps = &state->routes[ROUTE_MARGIN].ladder;
        const bool pilot_failed = ladder_reaches_failure(steps) && steps->guess > 0;
        return pilot_failed && count < MOST_EMPTY_REPLICAS ? LEAST_REPLICAS : 0;
    }
    state->widest = fmax(state->widest, pow(rare_relative_error(state), 2) * count);
    const double excess =
        log_upper_half_width(state, sqrt(state->widest / count)) / log1p(precision);
    if (excess <= 1) {
        return 0;
    }
    const double missing = fmin(count * (excess * excess - 1), fmin(count, MOST_REPLICAS_AT_ONCE));
    return 8 * (uint32_t)ceil(missing / 8);
}

bool rare_search_is_spent(const rare_run *state, double precision) {
    const route_run *way = &state->routes[ROUTE_FALSE_PASS];
    const rung *search = search_rung(&way->ladder);
    const bool hopeless = search != NULL
                              ? search->rounds == MOST_ROUNDS
                              : ladder_reaches_failure(&way->ladder) && way->failures == 0;
    return hopeless && (double)state->replicas >= SEARCH_REPLICAS * pow(0.2 / precision, 2);
}

interval rare_interval(const rare_run *state) {
    const double error = rare_relative_error(state);
    return (interval){rare_mean(state) * exp(-log_half_width(error, state->replicas)),
                      upper_end(state, state->failing, error)};
}

/* A failure that no replica met may have had half of its bits wrong. */
static void add_bit_rates(const scenario *scene, const rare_run *state, polarcons_bler *result) {
    result->message_bits = scene->code->shape.message_bits;
    result->ber_high = result->high;
    if (result->bler > 0) {
        const double bits = (double)result->message_bits / scenario_parts(scene);
        const double width = fmax(
            log_half_width(relative_error(state->wrong_bits, state->replicas), state->replicas),
            log(result->bler / result->low));
        result->ber = state->wrong_bits.sum / (double)state->replicas / bits;
        result->ber_low = result->ber * exp(-width);
        result->ber_high =
            fmin(result->high, result->ber + hypot(result->ber * expm1(width), unseen(state) / 2));
    }
}

static polarcons_bler frame_rates(const scenario *scene, const rare_run *state) {
    const double count = (double)state->replicas;
    polarcons_bler result = {.size = sizeof result,
                             .estimator = state->tempers ? POLARCONS_TEMPER : POLARCONS_RARE,
                             .errors = state->routes[ROUTE_MARGIN].failures +
                                       state->routes[ROUTE_FALSE_PASS].failures +
                                       state->light_hits};
    const double spread = rare_relative_error(state);
    if (is_under_floor(state)) {
        result.stop = POLARCONS_FLOOR;
        result.high = result.undetected_high = fmin(1, upper_end(state, state->failing, spread));
        return result;
    }
    /* Replicas may all agree, as when every frame fails. The error is still limited by the number
     * of failures that they saw. */
    const double error = fmax(spread, 2 / (double)result.errors);
    result.bler = rare_mean(state);
    result.low = result.bler * exp(-fmax(log_half_width(spread, state->replicas), 1.96 * error));
    result.high = fmin(1, upper_end(state, state->failing, spread));
    if (scene->decoder->type->has_list) {
        result.path_loss = fmin(state->lost / count, result.bler);
        result.path_selection = result.bler - result.path_loss;
    }
    /* The run is worth 1 / error^2 independent failures. A kind of failure that never appeared may
     * still make up UNSEEN_EVENTS of those, so that share is added to the bound on undetected
     * errors. */
    const double other_kinds =
        result.bler * UNSEEN_EVENTS * fmax(error * error, 1 / (double)result.errors);
    const double seen =
        upper_end(state, state->undetected, relative_error(state->undetected, state->replicas));
    result.undetected = state->undetected.sum / count;
    result.undetected_high = fmin(result.high, seen + other_kinds);
    return result;
}

polarcons_bler rare_result(const scenario *scene, const rare_run *state) {
    polarcons_bler result = frame_rates(scene, state);
    if (rare_is_stuck(state)) {
        result.stop = POLARCONS_UNMIXED;
    }
    if (state->counts_bits) {
        add_bit_rates(scene, state, &result);
    }
    return result;
}
