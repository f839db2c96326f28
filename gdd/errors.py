"""The errors that a user can cause. Their messages are written to be shown as they are."""

from typing import Any


class GddError(ValueError):
    """Bad input. The command line exits 2 with the message, and pages show it.

    Parameters
    ----------
    message : str
        A sentence that names the cause.

    Attributes
    ----------
    run : Run or None
        From `gdd.optimize`: the run so far, if any point has a finite value.
    runs : tuple of Run
        From `gdd.race`: the runs that had finished.

    Examples
    --------
    >>> import gdd
    >>> try:
    ...     gdd.Settings(beta=0)
    ... except gdd.GddError as error:
    ...     print(error)
    beta must be a number above 0, not 0.
    """

    run: Any = None
    runs: tuple[Any, ...] = ()


class LimitError(GddError):
    """The input is past one of the limits in `gdd.limits`."""


class DataMissingError(GddError):
    """The official benchmark files are not on this computer."""


class ObjectiveError(GddError):
    """The objective raised an exception or gave a value that cannot be used."""

    point: object = None  # where it happened, when that is known
