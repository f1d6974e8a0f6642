from unittest import mock

from jbcore.cli import main


def test_the_kernels_are_asked_for_before_the_server_starts():
    calls = mock.Mock()
    with (
        mock.patch("jbcore.simulation.runs.prepare_kernels", calls.prepare),
        mock.patch("streamlit.web.cli.main", calls.serve),
        mock.patch("gc.freeze"),
    ):
        assert main(["app"]) == 0
    assert [name for name, *_ in calls.mock_calls] == ["prepare", "serve"]
