"""Runs the polarcons tool, and returns its JSON as dictionaries.

Keyword arguments become options: `target_bler=1e-5` is `--target-bler 1e-5`, `N=128` is `-N 128`,
and `ber=True` is `--ber`. The variable POLARCONS names the tool if it is not on PATH.
"""

import json
import os
import subprocess
import warnings
from collections.abc import Sequence
from typing import Any

Record = dict[str, Any]
Option = bool | int | float | str | Sequence[float]


class PolarconsError(Exception):
    """The tool refused the command, or the run failed. The text is the tool's own message."""


def words_of(name: str, value: Option) -> list[str]:
    option = ("-" if len(name) == 1 else "--") + name.replace("_", "-")
    if isinstance(value, bool):
        return [option] if value else []
    if isinstance(value, (int, float, str)):
        return [option, str(value)]
    return [option, ",".join(str(point) for point in value)]


def run(command: str, *operands: str | Record, **options: Option) -> Record:
    """Runs any command that writes JSON. One of the operands may be a record."""
    records = [operand for operand in operands if isinstance(operand, dict)]
    if len(records) > 1:
        raise ValueError("only one record can be passed directly; save the others as files")
    words = [os.environ.get("POLARCONS", "polarcons"), command, "-q", "--format", "json"]
    words += [operand if isinstance(operand, str) else "-" for operand in operands]
    for name, value in options.items():
        words += words_of(name, value)
    source = json.dumps(records[0]) if records else ""
    done = subprocess.run(words, input=source, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        raise PolarconsError(done.stderr.strip())
    if done.stderr:
        warnings.warn(done.stderr.strip(), stacklevel=2)
    result: Record = json.loads(done.stdout)
    return result


def construct(**options: Option) -> Record:
    """Builds a code, and returns its record."""
    return run("construct", **options)


def simulate(code: str | Record, **options: Option) -> list[Record]:
    """Measures a code, and returns an entry for each channel point."""
    points: list[Record] = run("simulate", code, **options)["points"]
    return points


def information_bits(code: Record) -> list[int]:
    """The indices of the bits that carry the message and the CRC."""
    return [index for index, digit in enumerate(code["mask"]) if digit == "1"]
