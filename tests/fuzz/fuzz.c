/* The entry point for libFuzzer; see `make fuzz`. */
#include "fuzz_parsers.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    fuzz_parsers(bytes, size);
    return 0;
}
