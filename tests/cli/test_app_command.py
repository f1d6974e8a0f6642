from unittest import mock

from jbcore.cli import main
from jbcore.ui.simulate_page.runs import POOL


def test_the_kernels_are_asked_for_before_the_server_starts():
    calls = mock.Mock()
    with (
        mock.patch.object(POOL, "prepare", calls.prepare),
        mock.patch("streamlit.web.cli.main", calls.serve),
        mock.patch("gc.freeze"),
    ):
        assert main(["app"]) == 0
    assert [name for name, *_ in calls.mock_calls] == ["prepare", "serve"]
