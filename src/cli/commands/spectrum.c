#include "cli/commands/commands.h"
#include "cli/options/setup.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    run_record record;
    polarcons_spectrum found;
    uint64_t *counts;  /* by weight */
    uint32_t *weights; /* those that occur */
    size_t weight_count;
} spectrum;

static void json_weight_row(const void *context, size_t index, result_row *row) {
    const spectrum *all = context;
    row_add_count(row, "weight", all->weights[index]);
    row_add_count(row, "count", all->counts[all->weights[index]]);
}

static void weight_row(const void *context, size_t index, result_row *row) {
    const spectrum *all = context;
    json_weight_row(context, index, row);
    row_add_truth(row, "exact", all->weights[index] < all->found.exact_below);
}

static void write_spectrum(FILE *out, data_format format, const void *context) {
    const spectrum *all = context;
    if (format != FORMAT_JSON) {
        rows_write(out, format, all->weight_count, weight_row, all);
        return;
    }
    result_row row = {0};
    row_add_count(&row, "max_weight", all->found.max_weight);
    row_add_count(&row, "exact_below", all->found.exact_below);
    row_add_truth(&row, "complete", all->found.complete);
    record_write_start(out, &all->record);
    json_write_members(out, &row);
    json_write_rows(out, "weights", all->weight_count, json_weight_row, all);
    record_write_end(out);
}

static void note_limits(const spectrum *all) {
    if (!all->found.complete) {
        note("the limit on work came first: no word lighter than %" PRIu32 " is missing, but from "
             "there on the counts are only lower bounds%s",
             all->found.exact_below,
             all->record.options.effort == POLARCONS_THOROUGH ? "" : "; a higher --effort goes on");
    } else if (all->weight_count == 0) {
        note("no nonzero codeword weighs %" PRIu32 " or less", all->found.max_weight);
    }
    if (all->counts[0] > 0) {
        warn("some messages differ only in bits that are not sent");
    }
}

void run_spectrum(const arguments *args) {
    spectrum all = {.found.size = sizeof all.found};
    run_record *record = &all.record;
    polarcons_code *code = code_load(args, args->operands[0], record);
    setup_options(args, record);
    record->decoder.kind = POLARCONS_SC; /* no decoder takes part */
    require_job(POLARCONS_TO_COUNT_SPECTRUM, record);
    all.counts = allocate(record->shape.length + 1, sizeof *all.counts);
    all.weights = allocate(record->shape.length + 1, sizeof *all.weights);
    require(polarcons_code_spectrum(code, &record->options,
                                    (uint32_t)args->values[OPTION_MAX_WEIGHT].count, all.counts,
                                    &all.found));
    for (uint32_t weight = 0; weight <= record->shape.length; weight++) {
        if (all.counts[weight] > 0) {
            all.weights[all.weight_count++] = weight;
        }
    }
    note_limits(&all);
    output_publish(args, chosen_format(args, FORMAT_TABLE), write_spectrum, &all);
    free(all.weights);
    free(all.counts);
    polarcons_code_destroy(code);
    record_release(record);
}
