"""Seeking by the block headers."""

import io
import random

import huffd
from samples import MIB, ORIGINAL, PACKED, Pipe, TestCase, flipped, golden, opened


class Counting(io.BytesIO):
    count = 0

    def read(self, size):
        data = super().read(size)
        self.count += len(data)
        return data


class Seeking(TestCase):
    def assertSeeksAsOriginal(self, file, original):
        chance = random.Random(1)
        for _ in range(100):
            offset = chance.choice([chance.randrange(len(original)), chance.randrange(5) * MIB % len(original)])
            whence = chance.randrange(3)
            self.assertEqual(file.seek(offset - [0, file.tell(), len(original)][whence], whence), offset)
            size = chance.choice([0, 1, 100, 100_000])
            self.assertBytes(file.read(size), original[offset:][:size])

    def test_goes_anywhere_in_frames_of_any_version(self):
        frames = [golden("empty"), (PACKED, ORIGINAL), golden("v2-empty"), golden("repeated"), golden("v3-parsed")]
        packed, original = (b"".join(parts) for parts in zip(*frames))
        self.assertSeeksAsOriginal(opened(packed + bytes(-len(packed) % 512)), original)

    def test_goes_anywhere_in_more_blocks_than_it_keeps_marks_for(self):
        packed, original = golden("stored")
        self.assertSeeksAsOriginal(opened(packed * 10_000), original * 10_000)

    def test_counts_from_where_the_file_stood(self):
        given = io.BytesIO(b"before" + PACKED + bytes(-len(PACKED) % 512))
        given.seek(6)
        self.assertSeeksAsOriginal(huffd.open(given), ORIGINAL)

    def test_reads_only_the_headers_on_the_way(self):
        given = Counting(PACKED)
        huffd.open(given).seek(3 * MIB)
        self.assertLess(given.count, len(PACKED) / 3)

    def test_stops_at_the_end_and_refuses_to_pass_the_start(self):
        file = opened(PACKED)
        self.assertEqual((file.seek(2**40), file.read()), (len(ORIGINAL), b""))
        self.assertRaises(ValueError, file.seek, -1 - len(ORIGINAL), io.SEEK_END)
        self.assertEqual((file.tell(), file.read()), (len(ORIGINAL), b""))

    def test_a_pipe_cannot_seek(self):
        file = huffd.open(Pipe(PACKED))
        self.assertFalse(file.seekable())
        self.assertRaises(io.UnsupportedOperation, file.seek, 1)

    def test_a_wrong_size_in_a_skipped_header_shifts_nothing(self):
        packed, original = golden("repeated")
        # Byte 6 is in the first block's size. The place that is sought lies in the next frame.
        with self.assertRefused("corrupt_input", "fails its checksum"):
            opened(flipped(packed, 6) + PACKED).seek(len(original) + MIB)

    def test_reaches_the_blocks_after_a_damaged_one(self):
        file = opened(flipped(PACKED, 100))
        with self.assertRefused("corrupt_input", "Block 1"):
            file.read(1)
        file.seek(MIB)
        self.assertBytes(file.read(), ORIGINAL[MIB:])

    def test_a_seek_that_fails_leaves_the_position(self):
        file = opened(PACKED[:-1])
        file.read(10)
        with self.assertRefused("truncated_input"):
            file.seek(0, io.SEEK_END)
        self.assertBytes(file.read(2 * MIB), ORIGINAL[10:][: 2 * MIB])
