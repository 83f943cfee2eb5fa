"""Runs a polar code through GNU Radio's encoder and decoders. tools/interop.sh calls it.

    interop_gnuradio.py FROZEN_FILE N encode                    messages in, codewords out
    interop_gnuradio.py FROZEN_FILE N simulate ESN0 L FRAMES    prints errors and frames
"""

import sys
from pathlib import Path

import numpy as np
from gnuradio import blocks, fec, gr
from numpy.typing import NDArray

Bits = NDArray[np.uint8]


def run(source: gr.basic_block, coder: gr.basic_block, frames: int) -> Bits:
    sink = blocks.vector_sink_b()
    graph = gr.top_block()
    graph.connect(source, coder, sink)
    graph.run()
    return np.array(sink.data(), dtype=np.uint8).reshape(frames, -1)


def encode(frozen: list[int], n: int, messages: Bits) -> Bits:
    encoder = fec.polar_encoder.make(n, n - len(frozen), frozen, [0] * len(frozen), False)
    source = blocks.vector_source_b(messages.ravel().tolist())
    return run(source, fec.encoder(encoder, gr.sizeof_char, gr.sizeof_char), len(messages))


def decode(frozen: list[int], n: int, list_size: int, soft: NDArray[np.float64]) -> Bits:
    """A positive soft value means 1, the opposite of polarcons."""
    code = (n, n - len(frozen), frozen, [0] * len(frozen))
    if list_size == 1:
        decoder = fec.polar_decoder_sc.make(*code)
    else:
        decoder = fec.polar_decoder_sc_list.make(list_size, *code)
    source = blocks.vector_source_f(soft.ravel().tolist())
    return run(source, fec.decoder(decoder, gr.sizeof_float, gr.sizeof_char), len(soft))


def print_codewords(frozen: list[int], n: int) -> None:
    """GNU Radio sends the code bits in bit-reversed order; this prints them in natural order."""
    messages = np.array([list(map(int, line.strip())) for line in sys.stdin], dtype=np.uint8)
    reversal = [int(f"{i:0{n.bit_length() - 1}b}"[::-1], 2) for i in range(n)]
    for word in encode(frozen, n, messages)[:, reversal]:
        print(*word, sep="")


def count_errors(frozen: list[int], n: int, esn0: float, list_size: int, frames: int) -> int:
    generator = np.random.default_rng(1)
    messages = generator.integers(2, size=(frames, n - len(frozen)), dtype=np.uint8)
    variance = 1 / (2 * 10 ** (esn0 / 10))
    received = generator.normal(2.0 * encode(frozen, n, messages) - 1, np.sqrt(variance))
    decoded = decode(frozen, n, list_size, 2 * received / variance)
    return int((decoded != messages).any(axis=1).sum())


def main(arguments: list[str]) -> None:
    if len(arguments) < 3:
        sys.exit(__doc__)
    frozen = [int(index) for index in Path(arguments[0]).read_text().split()]
    n = int(arguments[1])
    if arguments[2:] == ["encode"]:
        print_codewords(frozen, n)
    elif arguments[2] == "simulate" and len(arguments) == 6:
        esn0, list_size, frames = float(arguments[3]), int(arguments[4]), int(arguments[5])
        print(count_errors(frozen, n, esn0, list_size, frames), frames)
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
