"""The binary file that `huffd.open` returns."""

from __future__ import annotations

import io
import threading
from typing import TYPE_CHECKING, BinaryIO

from ._blocks import BlockReader

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

BUFFER_SIZE = 64 * 1024


class HuffFile(io.BufferedIOBase):
    """The original bytes of a .huff file.

    It wraps a BufferedReader rather than being one, because NumPy reads any of those through its descriptor.
    """

    __module__ = "huffd"
    mode = "rb"

    def __init__(self, blocks: BlockReader, owned: BinaryIO | None) -> None:
        self._buffer = io.BufferedReader(blocks, BUFFER_SIZE)
        self._owned = owned
        self._lock = threading.RLock()

    def _turn(self) -> threading.RLock:
        # BufferedReader has a lock too, but its readline garbles the lines of threads that share it.
        if self.closed:
            raise ValueError("I/O operation on closed file.")
        return self._lock

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        with self._turn():
            return self._buffer.seekable()

    def read(self, size: int | None = -1) -> bytes:
        with self._turn():
            return self._buffer.read(size)

    def read1(self, size: int = -1) -> bytes:
        with self._turn():
            return self._buffer.read1(size)

    def readinto(self, buffer: WriteableBuffer) -> int:
        with self._turn():
            return self._buffer.readinto(buffer)

    def readline(self, size: int | None = -1) -> bytes:
        with self._turn():
            return self._buffer.readline(size)

    def peek(self, size: int = 0) -> bytes:
        with self._turn():
            return self._buffer.peek(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        with self._turn():
            return self._buffer.seek(offset, whence)

    def tell(self) -> int:
        with self._turn():
            return self._buffer.tell()

    def close(self) -> None:
        try:
            self._buffer.close()
            if self._owned is not None:
                self._owned.close()
        finally:
            super().close()
