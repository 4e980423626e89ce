"""Times Blosc on one thread. Usage: time-blosc.py FILE. It prints what native.c prints.

Blosc must be told the data's type. It gets the type size and the shuffle that make the file smallest.
"""

import json
import sys
import time

import blosc

TYPE_SIZES = (1, 2, 3, 4, 6, 8, 12, 16, 50)


def mean_milliseconds(work):
    started, calls = time.perf_counter(), 0
    while time.perf_counter() - started < 0.06:
        work()
        calls += 1
    return 1000 * (time.perf_counter() - started) / calls


def pack(size, shuffle):
    return blosc.compress(data, typesize=size, shuffle=shuffle, cname="zstd", clevel=2)


blosc.set_nthreads(1)
data = open(sys.argv[1], "rb").read()
choices = [(size, shuffle) for size in TYPE_SIZES for shuffle in (blosc.SHUFFLE, blosc.BITSHUFFLE)]
best = min(choices, key=lambda choice: len(pack(*choice)))
packed = pack(*best)
assert blosc.decompress(packed) == data
times = {"compress": lambda: pack(*best), "decompress": lambda: blosc.decompress(packed)}
print(json.dumps({"size": len(packed), **{way: mean_milliseconds(work) for way, work in times.items()}}))
