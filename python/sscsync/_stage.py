"""One plant of the chain, with its outbound link."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from sscsync import _values
from sscsync._errors import show
from sscsync._frozen import FrozenMap
from sscsync._records import settle


@dataclass(frozen=True)
class Stage:
    """A plant, and the link from it to the next plant or the retailer.

    Attributes:
        transport: "frequent" ships each run as it ends; "bulk" ships a job's runs together.
        transport_time: How long the link takes.
        divisible: Quantities here may be fractional. Not for the last stage.
        changeovers: Extra setup time between two jobs, as {from family: {to family: time}}.
    """

    name: str
    _: KW_ONLY
    transport: Literal["frequent", "bulk"] = "frequent"
    transport_time: float = 0
    divisible: bool = False
    changeovers: Mapping[str, Mapping[str, float]] = FrozenMap()

    def __post_init__(self) -> None:
        name = _values.text(self.name, "stage name")
        with _values.located(stage=name):
            settle(
                self,
                name=name,
                transport=_values.choice(self.transport, "transport", ("frequent", "bulk")),
                transport_time=_values.number(self.transport_time, "transport_time"),
                divisible=_values.flag(self.divisible, "divisible"),
                changeovers=_checked_changeovers(self.changeovers),
            )


def _checked_changeovers(changeovers: object) -> FrozenMap[FrozenMap[float]]:
    checked = {}
    for source, times in _values.mapping(changeovers, "changeovers").items():
        field = f"changeovers from {show(source)}"
        checked[_values.text(source, field)] = FrozenMap(
            (_values.text(target, field), _values.number(time, f"{field} to {show(target)}"))
            for target, time in _values.mapping(times, field).items()
        )
    return FrozenMap(checked)
