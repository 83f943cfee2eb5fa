/* Whether a channel or a decoder has few values to work with. */
#ifndef POLARCONS_ESTIMATE_SUBSET_WIDTHS_H
#define POLARCONS_ESTIMATE_SUBSET_WIDTHS_H

#include "link/link.h"

static inline bool channel_is_coarse(const polarcons_channel *channel) {
    return channel->map.kind == MAP_STAIRS && channel->map.steps <= 16;
}

static inline bool channel_is_noiseless(const polarcons_channel *channel) {
    return channel->map.kind == MAP_STAIRS && channel->map.steps == 1 && channel->map.levels[0] > 0;
}

/* True where rounding or limits may make the decoder fail in other ways than floating point. Its
 * margins then have plateaus, and a light word may win without being the likelier. */
bool widths_are_narrow(const polarcons_decoder *decoder, const polarcons_channel *channel);

static inline bool needs_blurring(const polarcons_decoder *decoder,
                                  const polarcons_channel *channel) {
    return channel_is_coarse(channel) || widths_are_narrow(decoder, channel);
}

#endif
