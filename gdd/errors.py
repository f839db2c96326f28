"""The errors that a user can cause. Their messages are written to be shown as they are."""


class GddError(ValueError):
    """Bad input. The command line exits 2 with the message, and pages show it."""


class LimitError(GddError):
    """The input is past one of the limits in `gdd.limits`."""


class DataMissingError(GddError):
    """The official benchmark files are not on this computer."""


class ObjectiveError(GddError):
    """The objective raised an exception or gave a value that cannot be used."""

    point: object = None  # where it happened, when that is known
