"""Earlier releases, from the repository's history, to time beside today's code."""

import subprocess
import tarfile
from io import BytesIO
from pathlib import Path

ROOT = Path(__file__).parents[1]
FIRST_RELEASE = "5a4053c"
SECOND_RELEASE = "edab056"


def unpacked(commit: str, folder: Path) -> Path:
    """Unpack a commit's files into a new folder inside this one."""
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder / commit, filter="data")
    return folder / commit
