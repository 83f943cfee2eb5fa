#include "link/memoryless/table.h"

#include <math.h>
#include <stdlib.h>

static bool point_is_valid(polarcons_channel_kind kind, double point) {
    switch (kind) {
    case POLARCONS_AWGN:
    case POLARCONS_RAYLEIGH:
        return fabs(point) <= POLARCONS_MAX_ESN0;
    case POLARCONS_BEC:
        return point >= 0 && point <= 1;
    case POLARCONS_BSC:
        return point >= 0 && point <= 0.5;
    default:
        return false;
    }
}

/* With room for `pairs` pairs; null when memory runs out. */
static polarcons_channel *allocate(polarcons_channel_kind kind, double point, uint32_t pairs) {
    arena memory = {0};
    polarcons_channel *channel = arena_alloc(&memory, 1, sizeof *channel);
    output_pair *room = arena_alloc(&memory, pairs, sizeof *room);
    if (memory.failed) {
        arena_free(&memory);
        return NULL;
    }
    *channel = (polarcons_channel){.kind = kind, .point = point, .pairs = room, .memory = memory};
    return channel;
}

void polarcons_channel_destroy(polarcons_channel *channel) {
    if (channel != NULL) {
        arena memory = channel->memory; /* the channel lives in it */
        arena_free(&memory);
    }
}

/* Hands `built` to the caller if it and its LLR map succeed, and destroys it otherwise. */
static polarcons_status finish(polarcons_channel *built, polarcons_status status,
                               polarcons_channel **channel) {
    if (status == POLARCONS_OK) {
        status = llr_map_build(built);
    }
    if (status == POLARCONS_OK) {
        *channel = built;
    } else {
        polarcons_channel_destroy(built);
    }
    return status;
}

static void add_pair(polarcons_channel *channel, double right, double wrong) {
    if (right > 0) {
        channel->pairs[channel->pair_count++] = (output_pair){right, wrong};
    }
}

polarcons_status polarcons_channel_create(polarcons_channel_kind kind, double point,
                                          polarcons_channel **channel) {
    if (channel == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *channel = NULL;
    if (!point_is_valid(kind, point)) {
        return POLARCONS_BAD_CHANNEL;
    }
    polarcons_channel *built = allocate(kind, point, 2);
    if (built == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    if (kind == POLARCONS_BEC) {
        add_pair(built, point / 2, point / 2);
        add_pair(built, 1 - point, 0);
    } else if (kind == POLARCONS_BSC) {
        add_pair(built, 1 - point, point);
    }
    return finish(built, POLARCONS_OK, channel);
}

polarcons_status polarcons_channel_create_table(const double *given_0, const double *given_1,
                                                uint32_t outputs, uint32_t *bad_output,
                                                polarcons_channel **channel) {
    uint32_t unwanted = 0;
    uint32_t *fault = bad_output != NULL ? bad_output : &unwanted;
    *fault = outputs;
    if (channel == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *channel = NULL;
    if (outputs == 0 || outputs > POLARCONS_MAX_TABLE_OUTPUTS) {
        return POLARCONS_BAD_CHANNEL;
    }
    if (given_0 == NULL || given_1 == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    polarcons_channel *built = allocate(POLARCONS_TABLE, NAN, outputs);
    if (built == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    const polarcons_status status =
        table_to_pairs(given_0, given_1, outputs, fault, built->pairs, &built->pair_count);
    return finish(built, status, channel);
}
