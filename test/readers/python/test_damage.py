"""Damage always raises, however the file is read."""

import io
import pickle

import huffd
import pandas
from samples import MIB, ORIGINAL, PACKED, Pipe, TestCase, flipped, golden, opened

WAYS = {
    "decompress": huffd.decompress,
    "read": lambda data, **options: opened(data, **options).read(),
    "pipe": lambda data, **options: huffd.open(Pipe(data), **options).read(),
    "lines": lambda data, **options: list(opened(data, "rt", encoding="latin-1", **options)),
    "seek": lambda data, **options: opened(data, **options).seek(0, io.SEEK_END),
}


class Damage(TestCase):
    def assertAlwaysRefused(self, data, code, message="", **options):
        for name, read in WAYS.items():
            with self.subTest(name, size=len(data)), self.assertRefused(code, message):
                read(data, **options)

    def test_a_source_that_stops_iterating_does_not_pass_for_the_end(self):
        class Chunks:
            chunks = iter([PACKED[at:at + 1] for at in range(99)])

            def read(self, size):
                return next(self.chunks)

        with self.assertRaisesRegex(OSError, "StopIteration"):
            list(huffd.open(Chunks()))

    def test_a_cut_anywhere_does_not_pass_for_the_end(self):
        # It has several blocks.
        packed, _ = golden("repeated")
        for size in range(1, len(packed)):
            self.assertAlwaysRefused(packed[:size], "truncated_input")

    def test_names_each_fault(self):
        packed, _ = golden("stored")
        self.assertAlwaysRefused(b"", "unknown_format", "empty")
        self.assertAlwaysRefused(b"id,town\n", "unknown_format")
        self.assertAlwaysRefused(flipped(packed, 3, 4), "unsupported_version", "version 17")
        self.assertAlwaysRefused(flipped(packed, -1), "corrupt_input", "fails its checksum")
        self.assertAlwaysRefused(packed + b"\n", "corrupt_input", "other bytes")

    def test_takes_the_zeros_that_tar_pads_with_and_no_others(self):
        packed, _ = golden("repeated")
        for name, read in WAYS.items():
            for size in (512, 10240):
                with self.subTest(name, size=size):
                    self.assertTrue(read(packed.ljust(size, b"\0")) == read(packed))
        for size in (len(packed) + 1, 511, 513, 10752):
            self.assertAlwaysRefused(packed.ljust(size, b"\0"), "corrupt_input", "zeros follow")
        self.assertAlwaysRefused(packed.ljust(512, b"\0") + packed, "corrupt_input", "other bytes")

    def test_keeps_to_the_limit(self):
        packed, original = golden("repeated")
        self.assertAlwaysRefused(packed, "too_large", max_size=len(original) - 1)
        self.assertBytes(opened(packed, max_size=len(original)).read(), original)
        self.assertBytes(huffd.decompress(packed, len(original)), original)

    def test_gives_the_blocks_before_the_damage_and_then_keeps_raising(self):
        file = opened(flipped(PACKED, -1))
        self.assertBytes(file.read(4 * MIB), ORIGINAL[: 4 * MIB])
        for read in (file.read, file.readline, file.read1, file.read):
            with self.assertRefused("corrupt_input", "Block 5"):
                read()

    def test_skips_nothing_after_a_read_that_failed_once(self):
        class Flaky(io.BytesIO):
            has_failed = False

            def read(self, size):
                if self.tell() > len(PACKED) / 2 and not self.has_failed:
                    self.has_failed = True
                    raise TimeoutError
                return super().read(size)

        file = huffd.open(Flaky(PACKED))
        self.assertRaises(TimeoutError, file.read)
        self.assertRaises(TimeoutError, file.read)
        file.seek(0)
        self.assertBytes(file.read(), ORIGINAL)

    def test_refuses_a_file_that_gives_too_much_or_would_block(self):
        for result, error in ((b"x" * 100, ValueError), (None, TypeError)):
            source = Pipe(b"")
            source.read = lambda size: result
            self.assertRaises(error, huffd.open(source).read)

    def test_pandas_gets_no_part_of_a_table(self):
        with self.assertRefused("truncated_input"):
            pandas.read_csv(opened(PACKED[:-1]))

    def test_the_error_is_an_oserror_that_can_cross_processes(self):
        with self.assertRaises(OSError) as caught:
            huffd.decompress(PACKED[:-1])
        copy = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((copy.code, str(copy)), ("truncated_input", str(caught.exception)))
