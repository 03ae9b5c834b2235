"""Prints the optimum of each file as a JSON list: `solve.py SOLVER FILE...`."""

import json
import sys


def highs(path: str) -> float | None:
    import highspy

    h = highspy.Highs()
    h.silent()
    h.setOptionValue("mip_rel_gap", 0.0)
    h.readModel(path)
    h.run()
    return h.getObjectiveValue() if h.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def scip(path: str) -> float | None:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    try:
        model.readProblem(path)
    except OSError:
        return None
    model.optimize()
    return model.getObjVal() if model.getStatus() == "optimal" else None


def gurobi(path: str) -> float | None:
    import gurobipy

    try:
        model = gurobipy.read(path, gurobipy.Env(params={"OutputFlag": 0, "MIPGap": 0}))
    except gurobipy.GurobiError:
        return None
    model.optimize()
    return model.ObjVal if model.Status == gurobipy.GRB.OPTIMAL else None


def cplex(path: str) -> float | None:
    import cplex

    model = cplex.Cplex()
    for silence in [model.set_log_stream, model.set_error_stream, model.set_warning_stream, model.set_results_stream]:
        silence(None)
    try:
        model.read(path)
        model.solve()
        return model.solution.get_objective_value() if "optimal" in model.solution.get_status_string() else None
    except cplex.exceptions.CplexError:
        return None


def xpress(path: str) -> float | None:
    import xpress

    model = xpress.problem()
    model.setOutputEnabled(False)
    try:
        model.readProb(path)
    except xpress.SolverError:
        return None
    return model.attributes.objval if model.optimize()[1] == xpress.SolStatus.OPTIMAL else None


if __name__ == "__main__":
    solver = {tool.__name__: tool for tool in [highs, scip, gurobi, cplex, xpress]}[sys.argv[1]]
    print(json.dumps([solver(path) for path in sys.argv[2:]]))
