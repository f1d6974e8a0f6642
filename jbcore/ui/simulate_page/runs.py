"""One visitor's runs in the pool that all visitors share."""

from dataclasses import dataclass

import streamlit as st

from jbcore.simulation.plans import Outcome, RunPlan
from jbcore.simulation.runs import Run, start_run
from jbcore.ui.visitor import this_visitor


@dataclass
class Desk:
    """A visitor's latest run of one kind. `earlier` stands in until that run has an outcome."""

    run: Run | None = None
    earlier: Outcome | None = None

    @property
    def busy(self) -> bool:
        return self.run is not None and self.run.active

    @property
    def stoppable(self) -> bool:
        return self.run is not None and self.run.active and not self.run.stopping

    @property
    def outcome(self) -> Outcome | None:
        return (self.run and self.run.outcome) or self.earlier

    def start(self, plan: RunPlan) -> None:
        run = start_run(plan, this_visitor())
        self.earlier, self.run = self.outcome, run

    def stop(self) -> None:
        if self.run is not None:
            self.run.stop()


def desk_for(kind: str) -> Desk:
    desk: Desk = st.session_state.setdefault(f"_desk_{kind}", Desk())
    return desk


@st.cache_resource(max_entries=128, show_spinner=False)
def preview(plan: RunPlan) -> Outcome:
    """The outcome of a plan from `preview_of`. It holds no visitor's data, so all share it."""
    return plan.run()
