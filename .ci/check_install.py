"""Checks an installation that has no extras, through the `sscsync` command that came with it."""

import importlib.util
import json
import subprocess
import sysconfig
import tempfile
from pathlib import Path

import sscsync


def main() -> None:
    package = Path(sscsync.__file__).resolve().parent
    assert package.is_relative_to(Path(sysconfig.get_path("platlib")).resolve()), package
    for name in ("py.typed", "_core.pyi"):
        assert (package / name).is_file(), f"{name} is missing"
    for module in ("distributed", "plotly", "python_calamine", "scipy", "xlsxwriter"):
        assert importlib.util.find_spec(module) is None, f"{module} came without its extra"
    checkout = Path(__file__).resolve().parents[1] / "python" / "sscsync"
    for source in checkout.rglob("*"):
        if source.is_file() and source.suffix not in (".pyc", ".so", ".pyd"):
            assert (package / source.relative_to(checkout)).is_file(), f"{source} is not packaged"

    with tempfile.TemporaryDirectory() as folder:

        def run(arguments: str, *, exit_code: int = 0) -> str:
            command = [str(Path(sysconfig.get_path("scripts"), "sscsync")), *arguments.split()]
            done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
            assert done.returncode == exit_code, done
            return done.stderr if exit_code else done.stdout

        run("generate --jobs 6 --output chain.csv")
        assert json.loads(run("solve chain.csv --json --output plan.json"))["status"] == "optimal"
        run("verify chain.csv plan.json")
        assert "'excel' extra" in run("solve chain.csv --output plan.xlsx", exit_code=2)
        assert "'plot' extra" in run("solve chain.csv --report plan.html", exit_code=2)


if __name__ == "__main__":
    main()
