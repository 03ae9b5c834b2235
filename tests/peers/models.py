"""Seeded random models with awkward names and every kind of bound and row."""

import json
import random
from dataclasses import dataclass

Ends = tuple[float | None, float | None]

PLAIN = ["x", "y1", "flow_a", "Z", "stock.1", "t#2", "ship(a,b)", "x[1,2]"]
KEYWORDS = ["gen", "int", "bin", "st", "end", "free", "bounds", "max", "name", "RHS", "inflow", "sos"]
RARE_WORDS = ["bins", "ints", "gens", "range", "ranges", "gencons", "scenario", "s.c.", "p.i.", "cones", "suchthat", "S1"]
LIKE_NUMBERS = ["e1", "E", "e", "0_need", "2x", "nano", "1st", ".a"]
SYMBOLS = ["NY-LA", "a+b", "a|b", "cost€", "मूल्य", "größe", "價格", "#trucks", "x^2", "a/b", "p;q", "a:b", "$v", "a*b", "n'"]
LONG = ["v" * 170]


@dataclass
class Variable:
    name: str
    ends: Ends
    cost: float
    integer: bool


@dataclass
class Row:
    name: str
    terms: dict[int, float]
    ends: Ends


@dataclass
class Model:
    maximize: bool
    constant: float
    variables: list[Variable]
    rows: list[Row]

    def to_json(self) -> str:
        def bounds(ends: Ends) -> list[str]:
            return ["-inf" if ends[0] is None else str(ends[0]), "inf" if ends[1] is None else str(ends[1])]

        variables = [
            {"name": x.name, "bounds": bounds(x.ends), "cost": str(x.cost), "integer": x.integer}
            for x in self.variables
        ]
        rows = [
            {
                "name": row.name,
                "terms": {self.variables[j].name: str(value) for j, value in row.terms.items()},
                "bounds": bounds(row.ends),
            }
            for row in self.rows
        ]
        sense = "max" if self.maximize else "min"
        return json.dumps(
            {"format": 1, "sense": sense, "constant": str(self.constant), "variables": variables, "constraints": rows}
        )


def around(centre: float, rng: random.Random) -> Ends:
    low, high = centre - rng.randint(1, 6), centre + rng.randint(1, 6)
    return rng.choice([(low, None), (None, high), (low, high), (low, high), (centre, centre)])


def generate(seed: int) -> Model:
    """A model that has an optimum. Its numbers are quarters, which every writer prints exactly."""
    rng = random.Random(seed)
    pool = PLAIN + [KEYWORDS, LIKE_NUMBERS, SYMBOLS, SYMBOLS + LONG, [], RARE_WORDS][seed % 6]
    count = rng.randint(2, 5)
    point = [rng.randint(-4, 4) for _ in range(count)]
    variables = []
    for name, value in zip(rng.sample(pool, count), point):
        ends = rng.choice([around(value, rng)] * 3 + [(None, None)])
        if value in (0, 1) and rng.random() < 0.5:
            ends = (0, rng.choice([1, None]))
        variables.append(Variable(name, ends, rng.randint(-12, 12) / 4, rng.random() < 0.4))
    rows = []
    for name in rng.sample(pool, rng.randint(1, 4)):
        terms = {j: rng.choice([-9, -4, -2, 1, 4, 6]) / 4 for j in rng.sample(range(count), rng.randint(0, count))}
        rows.append(Row(name, terms, around(sum(a * point[j] for j, a in terms.items()), rng)))
    for j, value in enumerate(point):
        rows.append(Row(f"box{j}", {j: 2.0}, (2 * value - 15, 2 * value + 17)))
    if rng.random() < 0.5:
        unused = Variable("unused", rng.choice([(0, 5), (0, None), (None, None), (2, 2)]), 0, rng.random() < 0.5)
        variables.append(unused)
    return Model(rng.random() < 0.5, rng.choice([0, 7.5, -3]), variables, rows)
