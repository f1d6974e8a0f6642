import shutil
import subprocess
import sys
from pathlib import Path

import jbcore

CALLER = """
from numpy import uint32
from jbcore.kernels.compiler import kernel
from jbcore.kernels.normals import _rotate

@kernel
def rotated(word):
    return _rotate(uint32(word), 1)
"""
PROGRAM = """
from jbcore.kernels.caller import rotated
print(rotated(4), sum(rotated.stats.cache_hits.values()))
"""


def test_the_cache_serves_a_kernel_until_a_file_that_it_calls_into_changes(tmp_path):
    def run():
        return subprocess.check_output([sys.executable, "-B", "-c", PROGRAM], cwd=tmp_path).split()

    fresh = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(jbcore.__file__).parent, tmp_path / "jbcore", ignore=fresh)
    kernels = tmp_path / "jbcore/kernels"
    (kernels / "caller.py").write_text(CALLER, "utf-8")
    assert [run(), run()] == [[b"8", b"0"], [b"8", b"1"]]
    source = (kernels / "normals.py").read_text("utf-8")
    edited = source.replace("word << uint32(places)", "word >> uint32(places)")
    (kernels / "normals.py").write_text(edited, "utf-8")
    assert run() == [b"2", b"0"]
