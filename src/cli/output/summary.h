#ifndef POLARCONS_CLI_OUTPUT_SUMMARY_H
#define POLARCONS_CLI_OUTPUT_SUMMARY_H

#include "format/record.h"

/* What construct found, on standard error. `estimate` and `report` may be null. */
void summary_write(const run_record *record, const polarcons_bler *estimate,
                   const polarcons_report *report);

#endif
