#include "cli/commands/commands.h"
#include "cli/input.h"
#include "cli/output/curves.h"
#include "cli/output/messages.h"

#include <inttypes.h>
#include <stdlib.h>

static void load_shard(const char *path, simulation *shard) {
    char *text = input_read_all(path);
    problem why;
    require_sound(simulation_read_shard(text, shard, &why), input_name(path), &why);
    free(text);
}

static void add_counts(simulation *total, const simulation *shard) {
    for (size_t i = 0; i < total->point_count; i++) {
        polarcons_bler *sum = &total->points[i].bler;
        const polarcons_bler *part = &shard->points[i].bler;
        sum->frames += part->frames;
        sum->errors += part->errors;
        sum->path_loss_errors += part->path_loss_errors;
        sum->path_selection_errors += part->path_selection_errors;
        sum->undetected_errors += part->undetected_errors;
        sum->bit_errors += part->bit_errors;
        sum->bit_error_squares += part->bit_error_squares;
    }
}

static void refuse_if_incomplete(const char *const *sources, uint64_t count) {
    phrase list = {""};
    uint64_t missing = 0;
    for (uint64_t i = 0; i < count; i++) {
        if (!sources[i] && missing++ < 20) {
            phrase_extend(&list, "%s%" PRIu64 "/%" PRIu64, missing > 1 ? ", " : "", i, count);
        }
    }
    if (missing > 0) {
        refuse("%" PRIu64 " of %" PRIu64 " shards %s missing: %s%s; run simulate --shard for each",
               missing, count, missing == 1 ? "is" : "are", list.text,
               missing > 20 ? " and more" : "");
    }
}

void run_merge(const arguments *args) {
    simulation total;
    const char *first = input_name(args->operands[0]);
    load_shard(args->operands[0], &total);
    const char **sources = allocate((size_t)total.shard_count, sizeof(const char *));
    sources[total.shard_index] = first;
    for (size_t i = 1; i < args->operand_count; i++) {
        const char *name = input_name(args->operands[i]);
        simulation shard;
        load_shard(args->operands[i], &shard);
        const char *difference = simulation_difference(&total, &shard);
        if (difference) {
            refuse(
                "%s and %s are from different runs: they differ in their %s; merge the shards of "
                "one run",
                first, name, difference);
        }
        if (sources[shard.shard_index]) {
            refuse("%s is a duplicate of %s: both hold shard %" PRIu64 "/%" PRIu64
                   "; give each shard once",
                   name, sources[shard.shard_index], shard.shard_index, shard.shard_count);
        }
        sources[shard.shard_index] = name;
        add_counts(&total, &shard);
        simulation_release(&shard);
    }
    refuse_if_incomplete(sources, total.shard_count);
    free(sources);
    total.shard_count = 0;
    total.record.options.estimator = POLARCONS_COUNT;
    for (size_t i = 0; i < total.point_count; i++) {
        polarcons_bler *bler = &total.points[i].bler;
        require(polarcons_bler_from_counts(bler));
        bler->estimator = POLARCONS_COUNT;
        bler->stop = POLARCONS_FRAME_LIMIT;
    }
    const row_stream rows = sweep_rows(args, &total);
    sweep_publish(&rows, false, NULL, "merged shards");
    simulation_release(&total);
}
