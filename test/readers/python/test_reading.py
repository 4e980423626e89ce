"""Reading valid files from start to end."""

import gc
import io
import sys
import threading
import tracemalloc
import warnings

import huffd
import pandas
from samples import FOLDER, MIB, ORIGINAL, PACKED, PATH, Pipe, TestCase, golden, opened


class Reading(TestCase):
    def test_reads_every_golden_file_whole_and_from_a_pipe(self):
        names = [path.stem for path in (FOLDER / "golden").glob("*.huff")]
        self.assertGreater(len(names), 40)
        for name in names:
            packed, original = golden(name)
            with self.subTest(name), huffd.open(Pipe(packed)) as file:
                self.assertBytes(file.read(), original)
                self.assertBytes(huffd.decompress(packed), original)

    def test_takes_any_path_and_any_buffer(self):
        for path in (PATH, str(PATH), bytes(PATH)):
            with huffd.open(path) as file:
                self.assertBytes(file.read(), ORIGINAL)
        for data in (bytearray(PACKED), memoryview(b"x" + PACKED)[1:]):
            self.assertBytes(huffd.decompress(data), ORIGINAL)

    def test_mixes_the_ways_to_read(self):
        with opened(PACKED) as file:
            room = bytearray(MIB + 1)
            parts = [file.readline(), file.read(7), file.read1(5), room[: file.readinto(room)], next(file)]
            self.assertEqual(file.peek(1)[0], ORIGINAL[file.tell()])
            self.assertBytes(b"".join(parts) + file.read(), ORIGINAL)
            self.assertEqual(file.read(), b"")

    def test_reads_text(self):
        with huffd.open(PATH, "rt", encoding="utf-8") as file:
            self.assertTrue(list(file) == ORIGINAL.decode().splitlines(keepends=True))
        with huffd.open(PATH, "rt", encoding="ascii", errors="replace") as file:
            self.assertIn("K\ufffd\ufffdln", file.read(100))

    def test_gives_pandas_the_same_table(self):
        with huffd.open(PATH) as file:
            pandas.testing.assert_frame_equal(pandas.read_csv(file), pandas.read_csv(io.BytesIO(ORIGINAL)))

    def test_closes_its_own_file_and_not_the_callers(self):
        given = io.BytesIO(PACKED)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            for source in (given, PATH):
                with huffd.open(source) as file:
                    file.read(1)
                self.assertRaises(ValueError, file.read, 1)
            self.assertRaises(LookupError, huffd.open, PATH, "rt", encoding="none")
            del file
            gc.collect()
        self.assertEqual(caught, [])
        self.assertFalse(given.closed)

    def test_refuses_wrong_arguments(self):
        self.assertRaisesRegex(ValueError, "only reads", huffd.open, PATH, "wb")
        self.assertRaisesRegex(ValueError, "need the mode 'rt'", huffd.open, PATH, encoding="utf-8")
        self.assertRaisesRegex(ValueError, "max_size", huffd.decompress, PACKED, -1)
        self.assertRaisesRegex(TypeError, "path or a binary file", huffd.open, 3)
        self.assertRaisesRegex(TypeError, "must be binary", huffd.open(io.StringIO("text")).read)

    def test_holds_a_block_at_a_time(self):
        with opened(PACKED * 10) as file:
            tracemalloc.start()
            self.addCleanup(tracemalloc.stop)
            size = sum(len(part) for part in iter(lambda: file.read(100_000), b""))
            self.assertLess(tracemalloc.get_traced_memory()[1], 4 * MIB)
        self.assertEqual(size, 10 * len(ORIGINAL))

    def test_releases_the_gil(self):
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        # No thread is made to give way, so the other one runs only if this one releases the GIL.
        sys.setswitchinterval(1000)
        for decode in (huffd.decompress, lambda packed: opened(packed).read()):
            may_run, has_run = threading.Event(), threading.Event()
            thread = threading.Thread(target=lambda: may_run.wait() and has_run.set())
            thread.start()
            may_run.set()
            gave_way = any(decode(PACKED) and has_run.is_set() for _ in range(500))
            thread.join()
            self.assertTrue(gave_way)
