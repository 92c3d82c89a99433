"""Builds the kernels once per instruction set. PHY_BOUNDS_CHECKS=1 turns bounds checks on."""

import os
import platform
import runpy

from Cython.Build import cythonize
from setuptools import Extension, setup

BUILDS = {"portable": []}
if platform.machine().lower() in ("x86_64", "amd64"):
    BUILDS["avx2"] = ["-mavx2", "-mfma"]

CHECKED = os.environ.get("PHY_BOUNDS_CHECKS") == "1"
SOURCE_HASH = runpy.run_path("phy/fingerprint.py")["kernel_hash"]()

extensions = [
    Extension(
        f"phy.kernels._{name}",
        [f"phy/kernels/_{name}.pyx"],
        include_dirs=["phy/kernels"],
        define_macros=[
            ("PHY_SOURCE_HASH", f'"{SOURCE_HASH}"'),
            ("CYTHON_CCOMPLEX", "0"),  # plain complex products, without C99's slow recovery of infinities
        ],
        extra_compile_args=["-O3", "-g0", "-fno-math-errno", *flags],
    )
    for name, flags in BUILDS.items()
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build",
        force=True,  # the hash decides when to build, not file times
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    ),
    options={"build_ext": {"force": True, "parallel": len(BUILDS)}},
)
