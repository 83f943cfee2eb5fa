/* Writing a code, for construct and convert. */
#ifndef POLARCONS_CLI_OUTPUT_MASK_OUTPUT_H
#define POLARCONS_CLI_OUTPUT_MASK_OUTPUT_H

#include "cli/output/output.h"
#include "format/mask.h"

/* The format and its modifiers; refuses those that cannot apply. */
mask_style mask_style_from(const arguments *args, data_format usual);
/* Like mask_style_from, but also refuses a format that cannot hold the record's code. */
mask_style mask_style_for(const arguments *args, const run_record *record);

/* Writes the code, with the warnings that its format calls for. `write_record` writes any JSON. If
 * `write_record` is null, the format must not be JSON, and the caller writes --report later. */
void mask_publish(const arguments *args, const run_record *record, const polarcons_code *code,
                  result_writer write_record, const void *context);

#endif
