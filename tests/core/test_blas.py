"""BLAS is held to one thread while jbcore computes, and gets its own setting back."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import OpenBLASController, threadpool_info, threadpool_limits

from jbcore import jb_test_series
from jbcore.core.blas import one_blas_thread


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


def test_a_series_is_fitted_on_one_thread(monkeypatch):
    seen, qr = set(), np.linalg.qr
    monkeypatch.setattr(np.linalg, "qr", lambda *a, **k: seen.update(blas_threads()) or qr(*a, **k))
    jb_test_series(np.random.default_rng(1).normal(size=100))
    assert seen == {1}
