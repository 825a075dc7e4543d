"""An instance as a reader found it, before it is checked."""

from collections.abc import Callable
from typing import Any, NamedTuple

from sscsync._errors import InputError, relocated
from sscsync._instance import Instance


class Draft(NamedTuple):
    """`data` is in the `sscsync/1` format. `locate` gives the file and line or cell of a fault."""

    data: dict[str, Any]
    locate: Callable[[InputError], str]

    def build(self) -> Instance:
        """The checked instance."""
        try:
            return Instance.from_dict(self.data)
        except InputError as error:
            raise relocated(error, source=self.locate(error)) from None
