from typing import Callable

from _typeshed import ReadableBuffer

def new_workspace() -> object:
    """The decoder's memory. Only one call may use it at a time."""

def next_block(
    workspace: object,
    read: Callable[[int], bytes],
    cursor: tuple[int, int, int, int, int],
    wanted: int,
    max_size: int,
) -> tuple[bytes | None, tuple[int, int, int, int, int]] | None:
    """The block at the cursor and the cursor after it, or None at the end of the file.

    A block that ends at or before the offset `wanted` is None, and its payload is left unread. A frame's last block is
    always decoded, because its checksum vouches for the sizes of those that were skipped.
    """

def decompress(data: ReadableBuffer, max_size: int) -> bytes: ...
