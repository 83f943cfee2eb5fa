#include "estimate/subset/widths.h"

#include "decoder/settings.h"

#include <math.h>

/* Where two words are level, an LLR on which they differ has about the variance -8 ln Z. And a
 * sampler must see sums as large as those of a typical frame, which hardly depend on the channel.
 */
bool widths_are_narrow(const polarcons_decoder *decoder, const polarcons_channel *channel) {
    if (decoder->arithmetic != POLARCONS_FIXED) {
        return false;
    }
    const number_limits limits = decoder_limits(decoder);
    const double spread = sqrt(-8 * channel_log_bhattacharyya(channel));
    const double sums =
        decoder_has_list(decoder) ? fminf(limits.internal, limits.metric) : limits.internal;
    return limits.unit > fmin(spread / 2, 1) || limits.channel < 3 * spread ||
           sums < fmax(8 * spread, 60);
}
