"""Faults that a user can mend. Each message is one line that names the cause and the fix."""


class RlpluginError(Exception):
    """Base of every error that rlplugin raises on purpose."""

    exit_code = 1


class UsageError(RlpluginError, ValueError):
    """An argument, option or setting is wrong."""

    exit_code = 2


class InputError(RlpluginError):
    """A file is missing, unreadable, damaged or over a limit."""

    exit_code = 3


class OutputError(RlpluginError):
    """A result could not be written."""

    exit_code = 4


class MissingDependencyError(RlpluginError):
    """A program, language or Python package has to be installed first."""

    exit_code = 5
