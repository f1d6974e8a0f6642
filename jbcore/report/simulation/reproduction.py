"""The command and the Python lines that carry out a plan."""

from jbcore.core.formatting import number_text
from jbcore.simulation.plans import NullPlan, RunPlan
from jbcore.simulation.power_run import DEFAULT_LARGEST, sizes_up_to


def command_line(plan: RunPlan) -> str:
    shared = f"--replications {plan.replications} --seed {plan.seed} --generator {plan.generator}"
    if isinstance(plan, NullPlan):
        return f"jbcore simulate null --n {plan.n} {shared}"
    name, parameter = plan.alternative.name, plan.alternative.parameter
    chosen = name if parameter is None else f"{name} --parameter {number_text(parameter)}"
    return f"jbcore simulate power {chosen} --largest {plan.n} --level {plan.level!r} {shared}"


def python_lines(plan: RunPlan) -> str:
    if isinstance(plan, NullPlan):
        arguments = (
            f'{plan.n}, {plan.replications:_}, seed={plan.seed}, generator="{plan.generator}"'
        )
        return (
            f"import jbcore\n\nrun = jbcore.simulate({arguments})\n"
            'print(run.critical_value(0.05, "LM"))\n'
            'print(run.false_alarm_rate(0.05, "LM"))'
        )
    parts = [f'"{plan.alternative.name}"', f"{plan.replications:_}"]
    if plan.alternative.parameter is not None:
        parts.append(f"parameter={number_text(plan.alternative.parameter)}")
    sizes = ""
    if plan.n != DEFAULT_LARGEST:
        sizes = f"sizes = {list(sizes_up_to(plan.n))}\n"
        parts.append("sizes=sizes")
    parts += [f"level={plan.level!r}", f"seed={plan.seed}", f'generator="{plan.generator}"']
    return (
        f"import jbcore\n\n{sizes}run = jbcore.simulate_power({', '.join(parts)})\n"
        f'print(run.rates("LM")[{plan.n}])\n'
        'print(run.size_needed(0.8, "LM"))'
    )
