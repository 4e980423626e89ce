"""Times Parquet with zstd, through DuckDB on one thread. Usage: time-parquet.py FILE. It prints what native.c prints.

Parquet keeps a table's values and not its bytes, so its round trip is not checked. Reading writes the table as text again.
"""

import json
import os
import sys
import tempfile
import time

import duckdb


def milliseconds(sql, *values):
    started = time.perf_counter()
    database.execute(sql, values)
    return 1000 * (time.perf_counter() - started)


database = duckdb.connect(config={"threads": 1})
with tempfile.TemporaryDirectory() as folder:
    packed = os.path.join(folder, "table.parquet")
    rows = "FROM read_csv(?, sample_size = -1)"
    compress = milliseconds(f"COPY ({rows}) TO '{packed}' (FORMAT parquet, COMPRESSION zstd)", sys.argv[1])
    decompress = milliseconds(f"COPY (FROM '{packed}') TO '{folder}/table.csv'")
    print(json.dumps({"size": os.path.getsize(packed), "compress": compress, "decompress": decompress}))
