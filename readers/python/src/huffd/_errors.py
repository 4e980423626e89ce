"""The package's one exception."""

from __future__ import annotations


class HuffdError(OSError):
    """The input is not a whole, valid .huff file, or is larger than `max_size`.

    `code` is "unknown_format", "unsupported_version", "corrupt_input", "truncated_input" or "too_large".
    """

    __module__ = "huffd"

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code

    def __reduce__(self) -> tuple[type[HuffdError], tuple[str, str]]:
        # A pool of processes pickles what its workers raise.
        return type(self), (self.code, str(self))
