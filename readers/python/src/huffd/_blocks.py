"""A .huff file as a raw stream, which holds one decoded block and seeks by the block headers."""

from __future__ import annotations

import io
from bisect import bisect_right
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from . import _native

if TYPE_CHECKING:
    from typing import BinaryIO

    from _typeshed import WriteableBuffer

NO_LIMIT = 2**64 - 1
MAX_MARKS = 4096


class Readable(Protocol):
    def read(self, size: int, /) -> bytes:
        """At most `size` bytes, and none only at the end."""


class Cursor(NamedTuple):
    """A place between two blocks, as unhuff.h has it. Cursors sort by their place."""

    output_offset: int = 0
    input_offset: int = 0
    blocks: int = 0
    position: int = 0
    version: int = 0


class Marks:
    """Cursors to seek from, evenly spread over the blocks seen so far. Their number is bounded."""

    def __init__(self) -> None:
        self._cursors = [Cursor()]
        self._spacing = 1

    def note(self, cursor: Cursor) -> None:
        if cursor.blocks < self._cursors[-1].blocks + self._spacing:
            return
        self._cursors.append(cursor)
        if len(self._cursors) > MAX_MARKS:
            del self._cursors[1::2]
            self._spacing *= 2

    def before(self, offset: int) -> Cursor:
        return self._cursors[bisect_right(self._cursors, Cursor(offset, NO_LIMIT)) - 1]


def _place_in(file: BinaryIO) -> int | None:
    """None if it cannot seek. Some files that cannot, such as the members of a streamed tar, fail at the question."""
    try:
        return file.tell() if file.seekable() else None
    except (AttributeError, OSError):
        return None


class BlockReader(io.RawIOBase):
    """It is not safe for threads. HuffFile holds a lock during each call."""

    def __init__(self, file: Readable, max_size: int) -> None:
        self._file = cast("BinaryIO", file)
        self._max_size = max_size
        place = _place_in(self._file)
        self._can_seek = place is not None
        self._origin = place or 0
        self._workspace: object = _native.new_workspace()
        self._marks = Marks()
        # The block that was decoded last, which ends at the cursor.
        self._cursor = Cursor()
        self._block = b""
        self._offset = 0
        self._has_ended = False
        # Whether a failure has left the file somewhere other than at the cursor.
        self._is_lost = False
        self._read_failure: BaseException | None = None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._can_seek

    def tell(self) -> int:
        return self._offset

    def close(self) -> None:
        self._workspace, self._block = None, b""
        super().close()

    def readinto(self, buffer: WriteableBuffer) -> int:
        view = memoryview(buffer)
        part = self._take(len(view))
        view[: len(part)] = part
        return len(part)

    def readall(self) -> bytes:
        # BytesIO gives up its memory without a copy, where joining the blocks would need twice the result's size.
        result = io.BytesIO()
        while part := self._take(NO_LIMIT):
            result.write(part)
        return result.getvalue()

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END:
            offset += self._load(NO_LIMIT)
        elif whence == io.SEEK_CUR:
            offset += self._offset
        elif whence != io.SEEK_SET:
            raise ValueError(f"whence must be 0, 1 or 2, not {whence}.")
        if offset < 0:
            raise ValueError(f"The position {offset} is before the start of the file.")
        self._offset = self._load(offset)
        self._read_failure = None
        return self._offset

    def _take(self, most: int) -> memoryview:
        # A read that fails drops the bytes that it had gathered. Reading on would skip them, so only a seek recovers.
        if self._read_failure is not None:
            raise self._read_failure.with_traceback(None)
        try:
            self._load(self._offset)
        except BaseException as failure:
            self._read_failure = failure
            raise
        start = len(self._block) - (self._cursor.output_offset - self._offset)
        part = memoryview(self._block)[start:][:most]
        self._offset += len(part)
        return part

    def _load(self, offset: int) -> int:
        """Goes to the block that holds the offset, or to the end. Returns the offset, or the size if that is less."""
        mark = self._marks.before(offset)
        is_past = offset < self._cursor.output_offset - len(self._block)
        must_jump = self._is_lost or is_past or mark > self._cursor
        self._is_lost = True
        if must_jump:
            self._cursor, self._block, self._has_ended = mark, b"", False
            self._seek_file()
        while self._cursor.output_offset <= offset and not self._has_ended:
            self._step(offset)
        self._is_lost = False
        return min(offset, self._cursor.output_offset)

    def _step(self, wanted: int) -> None:
        found = _native.next_block(self._workspace, self._read, self._cursor, wanted, self._max_size)
        if found is None:
            self._has_ended = True
            return
        block, cursor = found
        self._cursor, self._block = Cursor(*cursor), block or b""
        self._marks.note(self._cursor)
        if block is None:
            self._seek_file()

    def _read(self, size: int) -> bytes:
        # The layers above would retry the first of these for ever, and take the second for the end of the lines.
        while True:
            try:
                return self._file.read(size)
            except InterruptedError:
                continue
            except StopIteration as stop:
                raise OSError("The file's read raised StopIteration.") from stop

    def _seek_file(self) -> None:
        self._file.seek(self._origin + self._cursor.input_offset)
