"""The JSON's advice, followed as a script would."""

import json

import numpy as np

from jbcore.cli import main
from tests.inference.designs import repeated_measures


def test_the_arguments_of_a_step_are_a_whole_command(tmp_path, capsys):
    path = tmp_path / "trial.csv"
    frame = repeated_measures(np.random.default_rng(1))
    frame.loc[3, "y"] = -99
    frame.to_csv(path, index=False)

    def first(*arguments):
        assert main(["test", str(path), *arguments, "--json"]) == 0
        return json.loads(capsys.readouterr().out)[0]

    settings = ["--missing=-99", "--level", "1%", "--method", "ALM"]
    doubted = first("--column", "y", "--regressor", "week", "--replications", "199", *settings)
    assert doubted["doubt"] == 'the values depend on "subject"'
    step = doubted["next_steps"][0]
    assert step["label"] == 'Test as repeated measures of each "subject"'
    assert step["arguments"][-7:] == ["--id", "subject", *settings]

    settled = first(*step["arguments"])
    assert (settled["doubt"], settled["id"], settled["n"]) == (None, "subject", 239)
    assert (settled["level"], settled["method"], settled["rejected"]) == (0.01, "ALM", False)
