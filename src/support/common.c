#include "support/common.h"

uint32_t ceil_log2(uint32_t value) {
    uint32_t exponent = 0;
    while ((UINT64_C(1) << exponent) < value) {
        exponent++;
    }
    return exponent;
}

const char *polarcons_version(void) {
    return POLARCONS_VERSION;
}

const char *polarcons_status_text(polarcons_status status) {
    switch (status) {
    case POLARCONS_OK:
        return "success";
    case POLARCONS_CANCELLED:
        return "cancelled";
    case POLARCONS_NO_MEMORY:
        return "out of memory";
    case POLARCONS_BAD_ARGUMENT:
        return "an argument is missing or outside its range";
    case POLARCONS_BAD_LENGTH:
        return "the length is beyond the limits of this job, or needs rate matching";
    case POLARCONS_BAD_DIMENSION:
        return "the message and CRC bits do not fit the length or the mask";
    case POLARCONS_BAD_CRC:
        return "the CRC has more than 32 bits, or its polynomial does not fit its length";
    case POLARCONS_BAD_MASK:
        return "the mask puts information on a bit that shortening or the 5G chain must freeze";
    case POLARCONS_BAD_DECODER:
        return "a decoder setting is outside its range";
    case POLARCONS_NEEDS_CRC:
        return "this decoder needs a CRC";
    case POLARCONS_BAD_CHANNEL:
        return "the channel is missing, invalid, or has no point to vary";
    case POLARCONS_NO_ISA:
        return "this processor lacks that instruction set";
    case POLARCONS_UNREACHABLE:
        return "no channel point or CRC meets the target";
    case POLARCONS_BAD_CHECKPOINT:
        return "the checkpoint is damaged";
    case POLARCONS_OUT_OF_FRAMES:
        return "the frame limit came before any result";
    case POLARCONS_BAD_PARITY:
        return "a parity bit is not a frozen bit that sums earlier ones, or the code allows none";
    case POLARCONS_NEEDS_MARGIN:
        return "this job needs a margin or a trace, and the decoder gives only its decisions";
    case POLARCONS_DECODER_FAILED:
        return "the decoder failed, or answered with bytes other than 0 and 1";
    case POLARCONS_DECODER_VARIES:
        return "the decoder gave two answers to one frame";
    case POLARCONS_BAD_MODULATION:
        return "the modulation, or its levels, does not go with the rest of this job";
    case POLARCONS_TOO_FEW_NODES:
        return "no mask of this shape has so few nodes";
    case POLARCONS_UNCOUNTABLE:
        return "sampling cannot be trusted for this decoder, and the target BLER is too low to "
               "count";
    case POLARCONS_DECODER_CHANGED:
        return "the decoder no longer answers as it did when the checkpoint was written";
    }
    return "unknown status";
}
