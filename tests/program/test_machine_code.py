"""The compiler has kept what the kernels' speed depends on, and no result would show the lack of."""

import json
import platform
import re
import subprocess

import pytest
from conftest import PROGRAM


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the instruction has another name here")
def test_the_sweeps_prefetch(shockmix):
    if json.loads(shockmix("info", "--json").stdout)["backend"] != "openmp":
        pytest.skip("only a CPU prefetches")
    symbols = subprocess.check_output(["nm", "--print-size", PROGRAM], text=True)
    if "__asan_init" in symbols:
        pytest.skip("a checked build inlines nothing")
    sweeps = re.findall(
        r"^(\w+) (\w+) \w _ZNK8shockmix5SweepINS_4HllcENS_12FiveEquation\w+march_through\w+$", symbols, re.M
    )
    assert sweeps
    for start, size in sweeps[:4]:
        span = [f"--start-address=0x{start}", f"--stop-address={int(start, 16) + int(size, 16)}"]
        assert "prefetch" in subprocess.check_output(["objdump", "--disassemble", *span, PROGRAM], text=True)
