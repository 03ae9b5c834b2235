"""Makes a recorded series of changes and solves in HiGHS, and prints the seconds that they take."""

import sys
import time
from collections.abc import Callable
from functools import partial

import highspy
import numpy as np


def call(highs: highspy.Highs, word: str, numbers: list[float]) -> Callable[[], object]:
    """The call for one line, with its arguments made ready."""
    whole: list[int] = [int(number) for number in numbers if abs(number) < 1e9]
    if word == "add":
        columns = np.array(numbers[2::2], dtype=np.int32)
        return partial(highs.addRow, *numbers[:2], len(columns), columns, np.array(numbers[3::2]))
    if word == "remove":
        return partial(highs.deleteRows, len(whole), np.array(whole, dtype=np.int32))
    if word == "bounds":
        return partial(highs.changeRowBounds, whole[0], *numbers[1:])
    if word == "cost":
        return partial(highs.changeColCost, whole[0], numbers[1])
    if word == "coefficient":
        return partial(highs.changeCoeff, whole[0], whole[1], numbers[2])
    if word == "column":
        rows = np.array(numbers[1::2], dtype=np.int32)
        return partial(highs.addCol, numbers[0], 0, 1, len(rows), rows, np.array(numbers[2::2]))
    if word == "drop":
        return partial(highs.deleteCols, 1, np.array(whole, dtype=np.int32))
    return highs.run


def main(model: str, script: str) -> None:
    highs = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)]:
        highs.setOptionValue(option, value)
    highs.readModel(model)
    last: int = highs.getNumCol() - 1
    if highs.getColName(last)[1] == "OBJCONST":
        # The file has the objective's constant as a column, which the script does not count.
        highs.changeObjectiveOffset(highs.getLp().col_cost_[last] * highs.getLp().col_lower_[last])
        highs.deleteCols(1, np.array([last], dtype=np.int32))
    seconds: float = 0.0
    with open(script) as lines:
        for word, *rest in map(str.split, lines):
            numbers: list[float] = [float(number) for number in rest]
            work = call(highs, word, numbers)
            start: float = time.perf_counter()
            work()
            seconds += time.perf_counter() - start if word != "start" else 0.0
            if word == "solve" and numbers:
                error: float = abs(highs.getObjectiveValue() - numbers[0])
                assert error <= 1e-5 * (1 + abs(numbers[0])), "the optima differ"
    print(seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
