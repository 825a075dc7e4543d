"""The flow shops of a data folder, each with the lead time listed for it."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import sscsync


@dataclass(frozen=True)
class Case:
    """`row` names the table row that it counts towards. A listed value may be a mere best known."""

    row: str
    name: str
    instance: sscsync.Instance
    listed: float
    is_optimum: bool


def taillard_and_or_library(data: Path) -> Iterator[Case]:
    for name, value, is_optimum in _listed(data, "taillard/"):
        instance = sscsync.taillard(name)
        yield Case(f"Taillard {_size(instance)}", name, instance, value, is_optimum)
    for name, value, is_optimum in _listed(data, "orlib/"):
        instance = sscsync.read(data / "orlib" / "flowshop1.txt", name=name)
        yield Case("OR-Library", name, instance, value, is_optimum)


def vrf(data: Path) -> Iterator[Case]:
    for name, value, is_optimum in _listed(data, "vrf/"):
        instance = sscsync.read(data / "vrf" / f"{name}_Gap.txt")
        row = "VRF small" if len(instance.jobs) < 100 else f"VRF {_size(instance)}"
        yield Case(row, name, instance, value, is_optimum)


def families(data: Path) -> Iterator[Case]:
    for row in _rows(data / "chains" / "best-known.csv"):
        if (name := row["name"]).startswith("families-"):
            instance = sscsync.read(data / "chains" / f"{name}.json")
            yield Case(name, name, instance, float(row["value"]), is_optimum=False)


def _listed(data: Path, folder: str) -> Iterator[tuple[str, float, bool]]:
    for row in _rows(data / "no-wait-optima.csv"):
        if row["folder"] == folder:
            yield row["name"], float(row["lead_time"]), row["proved"] == "yes"


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _size(instance: sscsync.Instance) -> str:
    return f"{len(instance.jobs)} x {len(instance.stages)}"
