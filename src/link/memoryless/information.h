/* How much a channel carries. */
#ifndef POLARCONS_LINK_MEMORYLESS_INFORMATION_H
#define POLARCONS_LINK_MEMORYLESS_INFORMATION_H

#include "link/link.h"

information channel_information(const polarcons_channel *channel);

/* The formula of polarcons_channel_limit, whether or not it holds: a guess, never a figure. */
double normal_approximation(const polarcons_channel *channel, uint32_t length,
                            uint32_t message_bits);

#endif
