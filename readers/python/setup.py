"""Compiles the reader in C into the package. `c` is a link to it, which a source distribution follows."""

import sys
from glob import glob

from setuptools import Extension, setup

setup(
    ext_modules=[
        Extension(
            "huffd._native",
            sources=["native.c", *sorted(glob("c/lib/*.c"))],
            depends=["c/unhuff.h", *glob("c/lib/*.h")],
            # Python's own flags are often -O2, which leaves the inner loops rolled up.
            extra_compile_args=[] if sys.platform == "win32" else ["-O3"],
        )
    ]
)
