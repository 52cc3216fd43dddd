"""Display in a notebook."""

from collections.abc import Callable
from typing import ClassVar


class Displayable:
    """A value that IPython shows as a picture. The package's root supplies ``renderer``."""

    renderer: ClassVar[Callable[[object], str]]

    def _repr_html_(self) -> str:
        return Displayable.renderer(self)
