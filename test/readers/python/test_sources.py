"""Files that are shared, interrupted, streamed or closed."""

import errno
import io
import tarfile
from concurrent.futures import ThreadPoolExecutor

import huffd
from samples import ORIGINAL, PACKED, PATH, TestCase, opened


class Sources(TestCase):
    def test_threads_that_share_a_file_get_each_line_once(self):
        expected = sorted(ORIGINAL.splitlines(keepends=True))
        for _ in range(3):
            with huffd.open(PATH) as file, ThreadPoolExecutor(4) as pool:
                lines = [line for part in pool.map(list, [file] * 4) for line in part]
            self.assertTrue(sorted(lines) == expected)

    def test_an_interrupted_read_is_tried_again(self):
        class Interrupted(io.BytesIO):
            calls = 0

            def read(self, size):
                self.calls += 1
                if self.calls == 3:
                    raise InterruptedError(errno.EINTR, "interrupted")
                return super().read(size)

        self.assertBytes(huffd.open(Interrupted(PACKED)).read(), ORIGINAL)

    def test_a_member_of_a_streamed_tar(self):
        archive = io.BytesIO()
        with tarfile.open(fileobj=archive, mode="w") as tar:
            tar.add(PATH, "orders.csv.huff")
        archive.seek(0)
        with tarfile.open(fileobj=archive, mode="r|") as tar:
            self.assertBytes(huffd.open(tar.extractfile(tar.next())).read(), ORIGINAL)

    def test_a_closed_file_has_no_position(self):
        file = opened(PACKED)
        file.close()
        self.assertRaises(ValueError, file.tell)
