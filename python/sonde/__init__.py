"""sonde from Python. The work is done by the `sonde` command; docs/python.md is the manual."""

from ._command import BadInput, SondeError, SondeWarning
from ._fit import fit
from ._run import run
from ._study import Study, open

__all__ = ["BadInput", "SondeError", "SondeWarning", "Study", "fit", "open", "run"]
