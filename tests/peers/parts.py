"""Indicators, sets, semi-continuous variables, functions and ranks beside a real tool: `parts.py EXACT_LP TOOL [COUNT]`.

The tool solves each seeded model and writes it; exact-lp must find the same optimum in those files. Then exact-lp
writes the model in the tool's dialect, and the tool solves that. Each solution of the tool must pass `check`, and so
must its solutions and bases of LPs with ranges and a constant.
"""

import json
import random
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

KINDS: dict[str, list[str]] = {
    "gurobi": ["indicator", "sos", "semi", "general", "pwl", "pwlobj", "ranks"],
    "cplex": ["indicator", "sos", "semi", "pwl", "ranks"],
    "xpress": ["indicator", "sos", "semi", "general", "pwl", "ranks"],
    "scip": ["indicator", "sos"],
    "highs": ["semi"],
}
NAMES: list[str] = ["u", "v", "w", "x", "y"]

# Reads a model, writes it to some paths, solves it, and writes solutions and bases to others. Gives the optimum.
Tool = Callable[[Path, list[Path], list[Path]], float | None]


def gurobi(model: Path, copies: list[Path], results: list[Path]) -> float | None:
    import gurobipy

    gurobipy.setParam("OutputFlag", 0)
    solver = gurobipy.read(str(model))
    solver.Params.MIPGap, solver.Params.JSONSolDetail = 0, 1
    for path in copies:
        solver.write(str(path))
    solver.optimize()
    if solver.Status != 2:
        return None
    for path in results:
        solver.write(str(path))
    return float(solver.ObjVal)


def cplex(model: Path, copies: list[Path], results: list[Path]) -> float | None:
    import cplex as library

    solver = library.Cplex()
    for stream in [solver.set_log_stream, solver.set_results_stream, solver.set_warning_stream]:
        stream(None)
    solver.read(str(model))
    solver.parameters.mip.tolerances.mipgap.set(0)
    for path in copies:
        solver.write(str(path))
    solver.solve()
    if "optimal" not in solver.solution.get_status_string().replace("non-optimal", ""):
        return None
    for path in results:
        (solver.solution.basis if path.suffix == ".bas" else solver.solution).write(str(path))
    return float(solver.solution.get_objective_value())


def xpress(model: Path, copies: list[Path], results: list[Path]) -> float | None:
    import xpress as library

    library.setOutputEnabled(False)
    solver = library.problem()
    solver.readProb(str(model))
    # Its presolve calls some models with a piecewise-linear constraint infeasible that are not.
    solver.controls.miprelstop, solver.controls.presolve = 0, 0
    for path in copies:
        solver.writeProb(str(path), "l" if path.suffix == ".lp" else "")
    if solver.optimize()[1] != 1:
        return None
    for path in results:
        solver.writeBasis(str(path)) if path.suffix == ".bss" else solver.writeSlxSol(str(path))
    return float(solver.attributes.objval)


def scip(model: Path, copies: list[Path], results: list[Path]) -> float | None:
    import pyscipopt

    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(str(model))
    for path in copies:
        solver.writeProblem(str(path), verbose=False)
    solver.optimize()
    return float(solver.getObjVal()) if solver.getStatus() == "optimal" else None


def highs(model: Path, copies: list[Path], results: list[Path]) -> float | None:
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.readModel(str(model))
    for path in copies:
        solver.writeModel(str(path))
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    for path in results:
        solver.writeBasis(str(path)) if path.suffix == ".bas" else solver.writeSolution(str(path), 0)
    return float(solver.getObjectiveValue())


TOOLS: dict[str, tuple[Tool, list[str], str]] = {
    "gurobi": (gurobi, ["sol", "json"], "bas"),
    "cplex": (cplex, ["sol"], "bas"),
    "xpress": (xpress, ["slx"], "bss"),
    "scip": (scip, [], ""),
    "highs": (highs, ["sol"], "bas"),
}


def terms(dice: random.Random, names: list[str] = NAMES) -> str:
    return " ".join(f"{dice.choice('+-')} {dice.randint(1, 9) / 2} {name}" for name in names)


def points(dice: random.Random) -> str:
    xs: list[int] = sorted(dice.sample(range(1, 9), 3))
    if dice.random() < 0.4:
        xs.insert(1, xs[1])
    return " ".join(f"({x}, {dice.randint(0, 9)})" for x in xs)


def generate(dice: random.Random, kind: str, tool: str) -> str:
    """A model with one kind of part, as LP text that the tool reads."""
    top, rows, tail = f" obj: {terms(dice, [*NAMES, 'p', 'q', 'r'])}\n", "", ""
    bounds: dict[str, str] = {name: f"{dice.choice([0, 0, -2])} <= {name} <= {dice.randint(5, 10)}" for name in NAMES}
    a, b, c, d, _ = dice.sample(NAMES, 5)
    if kind == "indicator":
        for name in "pqr":
            rows += f" i{name}: {name} = {dice.randint(0, 1)} -> {terms(dice, [a, b])} {dice.choice(['<=', '>=', '='])} 3\n"
    elif kind == "sos":
        members = (" ".join(f"{name}:{weight}" for name, weight in zip(NAMES, dice.sample(range(9), 4))) for _ in "12")
        tail = "SOS\n" + "".join(f" s{n}: S{dice.randint(1, 2)}:: {line}\n" for n, line in enumerate(members))
    elif kind == "semi":
        bounds |= {name: f"{dice.randint(3, 9) / 2} <= {name} <= 8" for name in [a, b, c]}
        tail = ("" if tool == "xpress" else f"Generals\n {a}\n") + f"Semi-continuous\n {a} {b} {c}\n"
    elif kind == "general":
        call = dice.choice([f"ABS ( {b} )", f"MAX ( {b} , {c} , 2.5 )", f"MIN ( {b} , {c} , {d} )"])
        tail = f"General Constraints\n g: {a} = {call}\n h: r = {dice.choice(['AND', 'OR'])} ( p , q )\n"
    elif kind in ["pwl", "pwlobj"]:
        if dice.random() < 0.4:
            bounds[b], rows = f"{b} free", f" low: {b} + p >= -3\n high: {b} - q <= 11\n"
        if kind == "pwlobj":
            top, tail = f" obj: {terms(dice, [a, c, d])} + __pwl({b})\n", f"PWLObj\n {b}: {points(dice)}\n"
        elif tool == "cplex":
            tail = f"Pwl\n f: {a} = {b} {dice.randint(-2, 2)} {points(dice)} {dice.randint(-2, 2)}\n"
        else:
            tail = f"General Constraints\n f: {a} = PWL ( {b} ) : {points(dice)}\n"
    elif kind == "ranks":
        heading = "Priority={} Weight={} AbsTol=0 RelTol=0"
        attributes = [heading.format(dice.randint(1, 3), dice.choice([1, -1, 0.5])) for _ in range(3)]
        top = "".join(f" o{n}: {line}\n {terms(dice, dice.sample(NAMES, 2))}\n" for n, line in enumerate(attributes))
    sense = dice.choice(["Minimize", "Maximize"]) + " multi-objectives" * (kind == "ranks" and tool != "xpress")
    rows += "".join(f" c{n}: {terms(dice, [*NAMES, 'p', 'q', 'r'])} <= {dice.randint(2, 12)}\n" for n in range(3))
    listed = "".join(f" {bound}\n" for bound in bounds.values())
    return f"{sense}\n{top}Subject To\n{rows}Bounds\n{listed}Binaries\n p q r\n{tail}End\n"


def ranged(dice: random.Random) -> str:
    """An LP in MPS with each kind of range, and a constant."""
    rows = "".join(f" {kind} r{n}\n" for n, kind in enumerate("GLEEL"))
    entries = "".join(f" {x} {row} {dice.randint(-9, 9) or 1}\n" for x in NAMES for row in ["obj", "r0", "r1", "r2", "r3", "r4"])
    sides = "".join(f" RHS r{n} {side}\n" for n, side in enumerate([-3, 4, -2, 5, 7]))
    ranges = "".join(f" RNG r{n} {width}\n" for n, width in enumerate([8, 9, 7, -11]))
    bounds = "".join(f" UP BND {x} {dice.randint(1, 9)}\n" for x in NAMES)
    return f"NAME\nROWS\n N obj\n{rows}COLUMNS\n{entries}RHS\n RHS obj -3\n{sides}RANGES\n{ranges}BOUNDS\n{bounds}ENDATA\n"


class Trial:
    def __init__(self, binary: str, tool: str, folder: Path) -> None:
        self.binary, self.tool, self.folder = binary, tool, folder
        self.solve, self.solutions, self.basis = TOOLS[tool]
        self.failures: list[str] = []
        self.counts: Counter[str] = Counter()

    def run(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run([self.binary, *arguments], capture_output=True, text=True, check=False, timeout=600)

    def note(self, what: str, holds: bool, path: Path, detail: object) -> None:
        self.counts[what] += holds
        if not holds:
            self.failures.append(f"{self.tool}, {what}: {detail}\n{path.read_text()}")

    def optimum(self, path: Path) -> float | None:
        answer = json.loads(self.run("solve", path, "--json").stdout or '{"objective": "12345"}')
        return float(Fraction(answer["objective"])) if "objective" in answer else None

    def agree(self, what: str, path: Path, ours: float | None, theirs: float | None) -> None:
        is_same = ours is theirs if ours is None or theirs is None else abs(ours - theirs) < 1e-4
        self.note(what, is_same, path, f"{ours} here, {theirs} there")

    def check(self, what: str, model: Path, results: list[Path]) -> None:
        for path in results:
            result = self.run("check", model, path, "--tolerance", "1e-4")
            self.note(f"{what} checked", result.returncode == 0, model, result.stdout + result.stderr)

    def parts(self, kind: str, seed: int) -> None:
        typed, copies = self.folder / "typed.lp", [self.folder / f"theirs.{it}" for it in ["lp", "mps"]]
        results = [self.folder / f"found.{it}" for it in self.solutions]
        text = generate(random.Random(f"{kind} {seed}"), kind, self.tool)
        typed.write_text(text)
        theirs = self.solve(typed, copies, results)
        # CPLEX writes a maximum in MPS as a minimum, and of several objectives it negates only the first.
        is_negated = self.tool == "cplex" and text.startswith("Max")
        for path in copies[: 1 if is_negated else 2]:
            if kind != "ranks":
                self.agree(f"{kind} read", path, self.optimum(path), theirs)
            elif theirs is not None:
                self.check("ranks read and", path, results)
        if kind == "pwl" and theirs is not None:
            self.check(kind, copies[0], results)
        for path in [self.folder / f"ours.{it}" for it in ["lp", "mps"]]:
            written = self.run("convert", copies[0], path, "--to", self.tool, "--round")
            if written.returncode != 0:
                self.note(f"{kind} written", False, copies[0], written.stderr)
            elif kind == "ranks" and self.solve(path, [], results) is not None:
                self.check("ranks written and", copies[0], results)
            elif kind != "ranks":
                self.agree(f"{kind} written", path, self.optimum(path), theirs)
                self.agree(f"{kind} written and solved", path, theirs, self.solve(path, [], []))

    def bases(self, seed: int) -> None:
        model, split = self.folder / "ranged.mps", self.folder / "split.lp"
        model.write_text(ranged(random.Random(seed)))
        self.run("convert", model, split)
        for path in [model, split]:
            results = [self.folder / f"found.{it}" for it in [*self.solutions, self.basis]]
            if self.solve(path, [], results) is not None:
                self.check("ranges", model, results[:-1])
                said = self.run("solve", model, "--basis", results[-1]).stderr
                self.note(f"basis of {path.name}", "exactly optimal" in said, results[-1], said)


def main(binary: str, tool: str, count: str = "25") -> int:
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as name:
        trial = Trial(binary, tool, Path(name))
        for seed in range(int(count)):
            for kind in KINDS[tool]:
                trial.parts(kind, seed)
            if trial.basis:
                trial.bases(seed)
    print(tool, dict(trial.counts), *trial.failures, sep="\n")
    return len(trial.failures) > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
