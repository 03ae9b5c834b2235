"""Has one tool write the models: `write.py TOOL FOLDER COUNT` makes SEED.TOOL.lp and SEED.TOOL.mps.

Each tool gets a process of its own, since several bring their own copies of the same libraries.
A model that a tool refuses gets no file.
"""

import contextlib
import ctypes
import math
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from models import Ends, Model, Variable, generate


def floats(ends: Ends) -> tuple[float, float]:
    return (-math.inf if ends[0] is None else ends[0], math.inf if ends[1] is None else ends[1])


def kind_of(variable: Variable) -> str:
    """`B` for a binary, even one that is fixed; `I` for any other integer; else `C`."""
    return "C" if not variable.integer else "B" if set(variable.ends) <= {0, 1} else "I"


@contextlib.contextmanager
def refusing(error: type[Exception], path: str) -> Iterator[None]:
    """Removes the half of a file that a tool leaves when it refuses a model's names."""
    try:
        yield
    except error:
        Path(path).unlink(missing_ok=True)


def pulp(model: Model, stem: str) -> None:
    import pulp

    problem = pulp.LpProblem("m", pulp.LpMaximize if model.maximize else pulp.LpMinimize)
    x = [pulp.LpVariable(v.name, *v.ends, "Integer" if v.integer else "Continuous") for v in model.variables]
    problem += pulp.lpSum(v.cost * x[j] for j, v in enumerate(model.variables)) + model.constant
    for row in model.rows:
        body, (low, high) = pulp.lpSum(a * x[j] for j, a in row.terms.items()), row.ends
        if low == high:
            problem += body == low, row.name
            continue
        if low is not None:
            problem += body >= low, row.name
        if high is not None:
            problem += body <= high, row.name + "_hi"
    problem.addVariables(x)
    if len({variable.name for variable in x}) == len(x):
        problem.writeMPS(stem + ".mps")
        with refusing(pulp.PulpError, stem + ".lp"):
            problem.writeLP(stem + ".lp")


def pyomo(model: Model, stem: str) -> None:
    import pyomo.environ as pe

    m: Any = pe.ConcreteModel()
    x = [pe.Var(bounds=v.ends, domain=pe.Integers if v.integer else pe.Reals) for v in model.variables]
    for v, variable in zip(model.variables, x):
        m.add_component(v.name + "_" * hasattr(m, v.name), variable)
    objective = sum(v.cost * x[j] for j, v in enumerate(model.variables)) + model.constant
    m.objective = pe.Objective(expr=objective, sense=pe.maximize if model.maximize else pe.minimize)
    for row in model.rows:
        body = sum((a * x[j] for j, a in row.terms.items()), 0 * x[0])
        m.add_component(row.name + "_row", pe.Constraint(expr=(row.ends[0], body, row.ends[1])))
    for kind in ["lp", "mps"]:
        with refusing(RuntimeError, f"{stem}.{kind}"):
            m.write(f"{stem}.{kind}", io_options={"symbolic_solver_labels": True})


def ortools(model: Model, stem: str) -> None:
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SCIP")
    x = [solver.Var(*floats(v.ends), v.integer, v.name) for v in model.variables]
    for row in model.rows:
        constraint = solver.Constraint(*floats(row.ends), row.name)
        for j, a in row.terms.items():
            constraint.SetCoefficient(x[j], a)
    objective = solver.Objective()
    for v, variable in zip(model.variables, x):
        objective.SetCoefficient(variable, v.cost)
    objective.SetOffset(model.constant)
    objective.SetOptimizationDirection(model.maximize)
    texts = {"lp": solver.ExportModelAsLpFormat(False), "mps": solver.ExportModelAsMpsFormat(False, False)}
    for kind, text in texts.items():
        with open(f"{stem}.{kind}", "w", encoding="utf-8") as file:
            file.write(text)


def highs(model: Model, stem: str) -> None:
    import highspy

    h = highspy.Highs()
    h.silent()
    for j, v in enumerate(model.variables):
        h.addCol(v.cost, *floats(v.ends), 0, [], [])
        h.passColName(j, v.name)
        if v.integer:
            h.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for i, row in enumerate(model.rows):
        h.addRow(*floats(row.ends), len(row.terms), list(row.terms), list(row.terms.values()))
        h.passRowName(i, row.name)
    h.changeObjectiveOffset(model.constant)
    h.changeObjectiveSense(highspy.ObjSense.kMaximize if model.maximize else highspy.ObjSense.kMinimize)
    h.writeModel(stem + ".lp")
    h.writeModel(stem + ".mps")


def glpk(model: Model, stem: str) -> None:
    """Through GLPK's own format, which holds any name and both senses."""

    def kind(ends: Ends) -> str:
        low, high = ends
        if low is None:
            return "f" if high is None else f"u {high}"
        return f"l {low}" if high is None else f"s {low}" if low == high else f"d {low} {high}"

    entries = [(i, j, a) for i, row in enumerate(model.rows, 1) for j, a in row.terms.items()]
    lines = [f"p mip {'max' if model.maximize else 'min'} {len(model.rows)} {len(model.variables)} {len(entries)}"]
    for i, row in enumerate(model.rows, 1):
        lines += [f"i {i} {kind(row.ends)}", f"n i {i} {row.name}"]
    for j, v in enumerate(model.variables, 1):
        lines += [f"j {j} {'i' if v.integer else 'c'} {kind(v.ends)}", f"n j {j} {v.name}", f"a 0 {j} {v.cost}"]
    lines += [f"a 0 0 {model.constant}", *(f"a {i} {j + 1} {a}" for i, j, a in entries), "e o f\n"]
    command = ["glpsol", "--glp", "/dev/stdin", "--check", "--wlp", stem + ".lp", "--wfreemps", stem + ".mps"]
    subprocess.run(command, input="\n".join(lines).encode(), stdout=subprocess.DEVNULL, check=False)


def lp_solve(model: Model, stem: str) -> None:
    """Through its library, since the command can only be given names that it can also read."""
    library = ctypes.CDLL("/usr/lib/lp_solve/liblpsolve55.so")
    library.make_lp.restype = ctypes.c_void_p
    lp = ctypes.c_void_p(library.make_lp(len(model.rows), len(model.variables)))

    def real(value: float) -> ctypes.c_double:
        return ctypes.c_double(max(-1e30, min(1e30, value)))

    for j, v in enumerate(model.variables, 1):
        library.set_col_name(lp, j, v.name.encode())
        library.set_mat(lp, 0, j, real(v.cost))
        library.set_int(lp, j, v.integer)
        library.set_bounds(lp, j, *map(real, floats(v.ends)))
    for i, row in enumerate(model.rows, 1):
        low, high = floats(row.ends)
        library.set_row_name(lp, i, row.name.encode())
        for j, a in row.terms.items():
            library.set_mat(lp, i, j + 1, real(a))
        library.set_constr_type(lp, i, 3 if low == high else 2 if high == math.inf else 1)
        library.set_rh(lp, i, real(low if high == math.inf else high))
        if -math.inf < low < high < math.inf:
            library.set_rh_lower(lp, i, real(low))
    library.set_rh(lp, 0, real(model.constant))
    library.set_sense(lp, model.maximize)
    library.write_lp(lp, f"{stem}.lp".encode())
    library.write_freemps(lp, f"{stem}.mps".encode())


def gurobi(model: Model, stem: str) -> None:
    import gurobipy as gp

    m = gp.Model(env=gp.Env(params={"OutputFlag": 0}))
    x = [m.addVar(*floats(v.ends), v.cost, kind_of(v), v.name) for v in model.variables]
    for row in model.rows:
        m.addRange(gp.LinExpr([(a, x[j]) for j, a in row.terms.items()]), *floats(row.ends), row.name)
    m.ObjCon, m.ModelSense = model.constant, -1 if model.maximize else 1
    m.write(stem + ".lp")
    m.write(stem + ".mps")


def cplex(model: Model, stem: str) -> None:
    import cplex

    m = cplex.Cplex()
    for silence in [m.set_log_stream, m.set_error_stream, m.set_warning_stream, m.set_results_stream]:
        silence(None)
    for v in model.variables:
        low, high = (max(-cplex.infinity, min(cplex.infinity, end)) for end in floats(v.ends))
        m.variables.add([v.cost], [low], [high], kind_of(v), [v.name])
    for row in model.rows:
        (low, high), body = row.ends, [list(row.terms), list(row.terms.values())]
        sense = "L" if low is None else "G" if high is None else "E" if low == high else "R"
        width = 0 if low is None or high is None else high - low
        m.linear_constraints.add([body], sense, [high if low is None else low], [width], [row.name])
    m.objective.set_offset(model.constant)
    m.objective.set_sense(m.objective.sense.maximize if model.maximize else m.objective.sense.minimize)
    m.write(stem + ".lp")
    m.write(stem + ".mps")


def xpress(model: Model, stem: str) -> None:
    import xpress as xp

    m = xp.problem()
    m.setOutputEnabled(False)
    kinds = {"B": xp.binary, "I": xp.integer, "C": xp.continuous}
    x = [m.addVariable(v.name, *floats(v.ends), vartype=kinds[kind_of(v)]) for v in model.variables]
    for row in model.rows:
        body, (low, high) = xp.Sum([0 * x[0], *(a * x[j] for j, a in row.terms.items())]), floats(row.ends)
        m.addConstraint(xp.constraint(body=body, lb=max(low, -xp.infinity), ub=min(high, xp.infinity), name=row.name))
    objective = xp.Sum(v.cost * x[j] for j, v in enumerate(model.variables)) + model.constant
    m.setObjective(objective, sense=xp.maximize if model.maximize else xp.minimize)
    m.writeProb(stem + ".lp", "l")
    m.writeProb(stem + ".mps")


TOOLS: dict[str, Callable[[Model, str], None]] = {
    tool.__name__: tool for tool in [pulp, pyomo, ortools, highs, glpk, lp_solve, gurobi, cplex, xpress]
}

if __name__ == "__main__":
    name, folder, count = sys.argv[1:]
    for seed in range(int(count)):
        TOOLS[name](generate(seed), f"{folder}/{seed}.{name}")
