"""The command that reproduces a request."""

from collections.abc import Mapping
from dataclasses import fields

from jbcore.core.formatting import level_text
from jbcore.data import ReadOptions
from jbcore.inference.request import Request

# A repeatable flag names one thing, and its field holds them all.
_FLAGS = {"columns": "column", "factors": "factor", "regressors": "regressor"}


def command_words(
    file: str, options: ReadOptions, request: Request, level: float, method: str
) -> list[str]:
    """The whole command, for `shells` to quote."""
    path = f"./{file}" if file.startswith("-") else file
    return ["jbcore", "test", path, *arguments(options, request, level, method)]


def arguments(options: ReadOptions, request: Request, level: float, method: str) -> list[str]:
    """The words that follow `jbcore test FILE`. Settings at their defaults are left out."""
    settings = _settings(request) | _settings(options)
    if level != 0.05:
        settings["level"] = level_text(level)
    if method != "LM":
        settings["method"] = method
    return [word for flag in _each_flag(settings) for word in flag]


def changed_flags(old: Request, new: Request) -> tuple[list[str], list[str]]:
    """The words to add and those to drop, to get from the old request to the new."""
    before, after = _each_flag(_settings(old)), _each_flag(_settings(new))
    added = [word for flag in after if flag not in before for word in flag]
    dropped = [word for flag in before if flag not in after for word in flag]
    return added, dropped


def _settings(given: Request | ReadOptions) -> dict[str, object]:
    values = ((field, getattr(given, field.name)) for field in fields(given))
    return {field.name: value for field, value in values if value != field.default}


def _each_flag(settings: Mapping[str, object]) -> list[list[str]]:
    """The words of each flag. A setting with several values repeats its flag."""
    return [
        _flag(_FLAGS.get(name, name), item)
        for name, value in settings.items()
        for item in (value if isinstance(value, tuple) else [value])
    ]


def _flag(name: str, value: object) -> list[str]:
    flag = f"--{name.replace('_', '-')}"
    if value is True:
        return [flag]
    return [f"{flag}={value}"] if str(value).startswith("-") else [flag, str(value)]
