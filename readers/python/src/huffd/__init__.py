"""Reads .huff files, the format of the huffd compressor.

    with huffd.open("orders.csv.huff") as file:
        orders = pandas.read_csv(file)
"""

from __future__ import annotations

import builtins
import io
import operator
import os
from contextlib import ExitStack
from typing import TYPE_CHECKING, BinaryIO, Literal, Union, cast, overload

from . import _native
from ._blocks import NO_LIMIT, BlockReader, Readable
from ._errors import HuffdError
from ._file import HuffFile

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

__all__ = ["HuffFile", "HuffdError", "decompress", "open"]

_File = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]", Readable]


def _limit(max_size: int | None) -> int:
    if max_size is None:
        return NO_LIMIT
    if operator.index(max_size) < 0:
        raise ValueError(f"max_size must be None or a number of bytes, not {max_size}.")
    return min(operator.index(max_size), NO_LIMIT)


def decompress(data: ReadableBuffer, max_size: int | None = None) -> bytes:
    """The original of a whole .huff file. More than `max_size` bytes raise HuffdError before any is decoded."""
    return _native.decompress(data, _limit(max_size))


@overload
def open(
    file: _File,
    mode: Literal["r", "rb"] = ...,
    *,
    encoding: None = ...,
    errors: None = ...,
    newline: None = ...,
    max_size: int | None = ...,
) -> HuffFile:
    ...


@overload
def open(
    file: _File,
    mode: Literal["rt"],
    *,
    encoding: str | None = ...,
    errors: str | None = ...,
    newline: str | None = ...,
    max_size: int | None = ...,
) -> io.TextIOWrapper:
    ...


def open(
    file: _File,
    mode: str = "rb",
    *,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
    max_size: int | None = None,
) -> HuffFile | io.TextIOWrapper:
    """Opens a .huff file for reading, as `gzip.open` does a gzip file.

    `file` is a path, or a binary file, which is read from where it stands and left open. The result can seek if that
    file can. Damage raises HuffdError when it is reached, as does a block that ends past `max_size` original bytes.
    """
    if mode not in ("r", "rb", "rt"):
        raise ValueError(f"mode must be 'rb' or 'rt', not {mode!r}. This package only reads.")
    if mode != "rt" and (encoding, errors, newline) != (None, None, None):
        raise ValueError("encoding, errors and newline need the mode 'rt'.")
    limit = _limit(max_size)

    with ExitStack() as on_failure:
        if isinstance(file, (str, bytes, os.PathLike)):
            owned = on_failure.enter_context(builtins.open(file, "rb"))
            binary = HuffFile(BlockReader(owned, limit), owned)
        elif hasattr(file, "read"):
            binary = HuffFile(BlockReader(file, limit), None)
        else:
            raise TypeError(f"file must be a path or a binary file, not {type(file).__name__}.")
        text = io.TextIOWrapper(cast(BinaryIO, binary), encoding, errors, newline) if mode == "rt" else None
        on_failure.pop_all()
    return binary if text is None else text
