/* Which blocks TS 38.212 sends: 6.3.1.2 and 6.3.1.3 for the uplink, and 7.3.2 for the downlink. */
#include "code/rate_match.h"

polarcons_nr_use polarcons_shape_nr_use(const polarcons_shape *shape) {
    polarcons_shape known = {.size = sizeof known};
    if (!sized_copy(&known, shape) || known.length > 2 * NR_MAX_TRANSMITTED) {
        return POLARCONS_NR_UNUSED;
    }
    const uint32_t payload = known.message_bits;
    if (payload >= 1013 || (payload >= 360 && known.length >= 1088)) {
        return payload <= 1706 ? POLARCONS_NR_SEGMENTS : POLARCONS_NR_UNUSED;
    }
    if (known.length > NR_MAX_TRANSMITTED) {
        return POLARCONS_NR_UNUSED;
    }
    if (known.crc_bits == 6 && known.crc_polynomial == 0x21 && payload >= 12 && payload < 20) {
        return POLARCONS_NR_PARITY;
    }
    if (known.crc_bits == 11 && known.crc_polynomial == 0x621 && payload >= 20) {
        return POLARCONS_NR_PLAIN;
    }
    const bool downlink = known.crc_bits == 24 && known.crc_polynomial == 0xB2B117;
    return downlink && payload > 0 && payload <= 140 ? POLARCONS_NR_DOWNLINK : POLARCONS_NR_UNUSED;
}
