"""The command that reproduces a request."""

import shlex
from collections.abc import Mapping
from dataclasses import fields

from jbcore.core.formatting import level_text
from jbcore.data import ReadOptions
from jbcore.inference.request import Request

# A repeatable flag names one thing, and its field holds them all.
_FLAGS = {"columns": "column", "factors": "factor", "regressors": "regressor"}


def command_line(
    file: str, options: ReadOptions, request: Request, level: float, method: str
) -> str:
    """Quoted for a POSIX shell. Settings at their defaults are left out."""
    settings = {
        field.name: getattr(given, field.name)
        for given in (request, options)
        for field in fields(given)
        if getattr(given, field.name) != field.default
    }
    settings |= {"level": level_text(level)} if level != 0.05 else {}
    settings |= {"method": method} if method != "LM" else {}
    start = shlex.join(["jbcore", "test", f"./{file}" if file.startswith("-") else file])
    return f"{start} {flags_of(settings)}".rstrip()


def flags_of(settings: Mapping[str, object]) -> str:
    return shlex.join(
        word
        for name, value in settings.items()
        for item in (value if isinstance(value, tuple) else [value])
        if item is not False
        for word in _flag(_FLAGS.get(name, name), item)
    )


def _flag(name: str, value: object) -> list[str]:
    flag = f"--{name.replace('_', '-')}"
    if value is True:
        return [flag]
    return [f"{flag}={value}"] if str(value).startswith("-") else [flag, str(value)]
