"""The files that python.test.ts writes, and what the tests share."""

import contextlib
import io
import os
import unittest
from pathlib import Path

import huffd

FOLDER = Path(os.environ["HUFFD_SAMPLES"])
MIB = 2**20

# One frame of five blocks.
PATH = FOLDER / "orders.csv.huff"
PACKED = PATH.read_bytes()
ORIGINAL = (FOLDER / "orders.csv").read_bytes()


def golden(name):
    """The file and its original."""
    return (FOLDER / "golden" / f"{name}.huff").read_bytes(), (FOLDER / "golden" / name).read_bytes()


def flipped(data, at, bit=0):
    changed = bytearray(data)
    changed[at] ^= 1 << bit
    return bytes(changed)


def opened(data, *arguments, **options):
    return huffd.open(io.BytesIO(data), *arguments, **options)


class Pipe:
    """It can only be read, and gives few bytes at a time."""

    def __init__(self, data):
        self._file = io.BytesIO(data)

    def read(self, size):
        return self._file.read(min(size, 3))


class TestCase(unittest.TestCase):
    def assertBytes(self, actual, expected):
        """As assertEqual, which would take minutes to describe how megabytes differ."""
        self.assertTrue(actual == expected, f"{len(actual)} bytes differ from the {len(expected)} expected")

    @contextlib.contextmanager
    def assertRefused(self, code, message=""):
        with self.assertRaisesRegex(huffd.HuffdError, message or ".") as caught:
            yield
        self.assertEqual(caught.exception.code, code)
