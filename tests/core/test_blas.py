"""BLAS is held to one thread while jbcore computes, and gets its own setting back."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import OpenBLASController, threadpool_info, threadpool_limits

from jbcore import jb_test_residuals, jb_test_series
from jbcore.core.blas import one_blas_thread
from jbcore.core.models.design import Design
from jbcore.core.models.pooled import jb_test_pooled


def blas_threads():
    return {
        library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"
    }


@pytest.fixture(autouse=True)
def _two_threads():
    with threadpool_limits(2, "blas"):
        if blas_threads() != {2}:
            pytest.skip("This BLAS has no threads to limit.")
        OpenBLASController.clear_controlling_thread()
        yield


def test_the_setting_comes_back_after_an_error():
    with pytest.raises(ValueError, match="stop"), one_blas_thread():
        raise ValueError("stop")
    assert blas_threads() == {2}


def test_the_limit_holds_until_the_last_of_two_threads_leaves():
    first, second = one_blas_thread(), one_blas_thread()
    with ThreadPoolExecutor(1) as other:
        first.__enter__()
        other.submit(second.__enter__).result()
        first.__exit__(None, None, None)
        assert other.submit(blas_threads).result() == {1}
        other.submit(second.__exit__, None, None, None).result()
    assert blas_threads() == {2}


SAMPLE = np.random.default_rng(1).normal(size=100)
REGRESSOR = np.arange(100)


@pytest.mark.parametrize(
    ("owner", "step", "work"),
    [
        (np.linalg, "qr", lambda: jb_test_series(SAMPLE)),
        (Design, "apply", lambda: jb_test_residuals(SAMPLE, REGRESSOR, replications=19)),
        (Design, "apply", lambda: jb_test_pooled([SAMPLE], replications=19)),
    ],
    ids=["series", "regression", "pooled"],
)
def test_fits_and_nulls_run_on_one_thread(owner, step, work, monkeypatch):
    seen, original = set(), getattr(owner, step)

    def watched(*args, **kwargs):
        seen.update(blas_threads())
        return original(*args, **kwargs)

    monkeypatch.setattr(owner, step, watched)
    work()
    assert seen == {1}
