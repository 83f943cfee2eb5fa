"""Min-sum SC for a plain code, for `--decoder 'exec:python3 decoder.py'`."""

import struct
import sys
from collections.abc import Sequence


def decode(llr: Sequence[float], mask: str, bits: list[int]) -> list[int]:
    """Appends the information bits to `bits`, and gives their codeword."""
    if "1" not in mask:
        return [0] * len(mask)
    if len(mask) == 1:
        bits.append(int(llr[0] < 0))
        return bits[-1:]
    half = len(mask) // 2
    pairs = list(zip(llr[:half], llr[half:]))
    checks = [min(abs(a), abs(b)) * (1 if a * b > 0 else -1) for a, b in pairs]
    left = decode(checks, mask[:half], bits)
    sums = [b - a if x else b + a for (a, b), x in zip(pairs, left)]
    right = decode(sums, mask[half:], bits)
    return [x ^ y for x, y in zip(left, right)] + right


def passes(bits: list[int], crc: str) -> bool:
    """`crc` is none or 0xPOLY:BITS."""
    if crc == "none":
        return True
    polynomial, width = (int(part, 0) for part in crc.split(":"))
    remainder = 0
    for bit in bits:
        remainder = remainder << 1 | bit
        if remainder >> width:
            remainder ^= 1 << width | polynomial
    return remainder == 0


def main() -> None:
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    n, k, crc, mask = 0, 0, "none", ""
    order: Sequence[int] = []  # the LLR of each code bit
    for line in source:
        name, *values = line.decode().split()
        if name == "code":
            n, k, crc, mask = int(values[0]), int(values[1]), values[2], values[3]
            if n != len(mask):
                sys.exit("decoder.py: N must be a power of two")
            order = range(n)
        elif name == "pattern":
            order = sorted(range(n), key=lambda j: int(values[j]))
        elif name in ("parity", "pac", "systematic", "nr"):
            sys.exit(f"decoder.py: only plain codes are built, and this one has {name}")
        elif name == "frames":
            for _ in range(int(values[0])):
                bits: list[int] = []
                sent = struct.unpack(f"<{n}f", source.read(4 * n))
                decode([sent[j] for j in order], mask, bits)
                sink.write(bytes(bits[:k] + [passes(bits, crc)]))
            sink.flush()  # or polarcons waits for ever


if __name__ == "__main__":
    main()
