"""Times `exact-lp verify` on its own VIPR files, beside another checker.

python3 benches/vipr.py EXACT_LP CHECKER.py MODEL...
"""
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def seconds(*command: str) -> float:
    start: float = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def main(ours: str, checker: str, *models: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        proof: str = str(Path(folder) / "proof.vipr")
        for model in models:
            seconds(ours, "solve", model, "--vipr", proof)
            own: float = seconds(ours, "verify", model, proof)
            other: float = seconds(sys.executable, "-B", checker, proof, model)
            print(f"{Path(model).name}: {own:.3f} s to {other:.3f} s, ratio {own / other:.3f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
