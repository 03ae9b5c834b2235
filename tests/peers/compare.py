"""The readers and writers beside the real tools: `compare.py EXACT_LP [COUNT]`.

Every random model is written by each tool and read by exact-lp, and written by exact-lp and solved
by each solver. The optimum must be the model's, unless a warning or an error names the cause.
"""

import importlib.util
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from fractions import Fraction
from pathlib import Path

from models import Model, generate

HERE = Path(__file__).parent
# The makers' size-limited editions take part where they are installed.
MODULES = {"gurobi": "gurobipy", "cplex": "cplex", "xpress": "xpress"}
OPTIONAL = [tool for tool, module in MODULES.items() if importlib.util.find_spec(module)]
WRITERS = ["pulp", "pyomo", "ortools", "highs", "glpk", "lp_solve", *OPTIONAL]

# The only ways in which a file may fail to give its model, and what must then be said.
LOST_IN_WRITING = {
    "glpk.mps": "do not say whether to minimize or to maximize",
    "lp_solve.lp": "lp_solve",
    "pulp.lp": "choose the dialect",
}


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, errors="replace", check=False, timeout=600)


def solve(binary: str, path: Path) -> tuple[Fraction | None, str]:
    """The optimum, and all that was said beside it."""
    result = run(binary, "solve", path, "--json", "--node-limit", "20000")
    answer = json.loads(result.stdout or "{}")
    return Fraction(answer["objective"]) if answer.get("status") == "optimal" else None, result.stderr


def has_names(binary: str, path: Path, model: Model) -> bool:
    """Whether each name that the tool kept is a name to exact-lp too."""
    run(binary, "convert", path, path.with_suffix(".read.json"))
    names = {x["name"] for x in json.loads(path.with_suffix(".read.json").read_text())["variables"]}
    words = set(path.read_text(errors="replace").split())
    used = {x.name for x in model.variables if x.cost != 0 and not x.name.isalpha()}
    return (used & words) - {row.name for row in model.rows} <= names


def reading(binary: str, folder: Path, optima: list[Fraction]) -> list[str]:
    failures, counts = [], Counter[str]()
    for tool in WRITERS:
        written = run(sys.executable, "-B", HERE / "write.py", tool, folder, str(len(optima)))
        if written.returncode != 0:
            return [written.stderr]
    for path in sorted(path for kind in ["lp", "mps"] for path in folder.glob(f"*.*.{kind}")):
        seed, kind = path.name.split(".", 1)
        model = generate(int(seed))
        # PuLP leaves the objective's constant out of both formats, with no trace.
        expected = optima[int(seed)] - Fraction(model.constant) * kind.startswith("pulp")
        if kind == "cplex.mps" and model.maximize:
            # CPLEX writes a maximum in MPS as a minimum, with the costs negated but not the constant.
            expected = 2 * Fraction(model.constant) - expected
        found, said = solve(binary, path)
        if found == expected and (has_names(binary, path, model) or LOST_IN_WRITING.get(kind, "\0") in said):
            counts[kind] += 1
        elif LOST_IN_WRITING.get(kind, "\0") in said and (kind != "glpk.mps" or model.maximize):
            counts[kind + ", with the cause named"] += 1
        else:
            failures.append(f"{path.name}: {found}, not {expected}\n{said}")
    print(*(f"read {count} of {kind}" for kind, count in sorted(counts.items())), sep="\n")
    kinds = [f"{tool}.{kind}" for tool in WRITERS for kind in ["lp", "mps"]]
    return failures + [f"too few of {kind} were read" for kind in kinds if counts[kind] < len(optima) / 3]


def peer_optima(solver: str, paths: list[Path]) -> list[float | None]:
    def number(pattern: str, text: str) -> float | None:
        match = re.search(pattern, text, re.DOTALL)
        return float(match[1]) if match else None

    if solver == "glpk":
        flags = {".lp": "--lp", ".mps": "--freemps"}
        reports = [run("glpsol", flags[path.suffix], path, "-o", "/dev/stdout").stdout for path in paths]
        return [number(r"Status: +(?:INTEGER )?OPTIMAL\s+Objective: +\S+ = (\S+)", text) for text in reports]
    if solver == "cbc":
        for path in paths:
            path.with_suffix(".sol").write_text("")
            run("cbc", path, "preprocess", "off", "solve", "solu", path.with_suffix(".sol"))
        return [number(r"^Optimal - objective value (\S+)", path.with_suffix(".sol").read_text()) for path in paths]
    optima: list[float | None] = json.loads(run(sys.executable, "-B", HERE / "solve.py", solver, *paths).stdout.splitlines()[-1])
    return optima


def writing(binary: str, folder: Path, optima: list[Fraction]) -> list[str]:
    failures = []
    for kind in ["lp", "mps"]:
        paths = [folder / f"{seed}.{kind}" for seed in range(len(optima))]
        warnings = [run(binary, "convert", path.with_suffix(".json"), path).stderr for path in paths]
        for solver in ["highs", "scip", "glpk", "cbc", *OPTIONAL]:
            agreed = 0
            for path, found, expected, said in zip(paths, peer_optima(solver, paths), optima, warnings, strict=True):
                if found is not None and abs(found - expected) < 1e-5:
                    agreed += 1
                elif solver.upper() not in said or "give those an LP file" not in said:
                    failures.append(f"{solver} on {path.name}: {found}, not {expected}")
            print(f"{solver} agrees on {agreed} of {len(paths)} as {kind}")
    return failures


def main(binary: str, count: str = "60") -> int:
    with tempfile.TemporaryDirectory() as name:
        folder, optima = Path(name), []
        for seed in range(int(count)):
            (folder / f"{seed}.json").write_text(generate(seed).to_json())
            optimum, said = solve(binary, folder / f"{seed}.json")
            assert optimum is not None, said
            optima.append(optimum)
        failures = reading(binary, folder, optima) + writing(binary, folder, optima)
    print(*failures, sep="\n")
    return len(failures) > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
