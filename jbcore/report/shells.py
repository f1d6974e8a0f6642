"""Quote a command's words for a shell, so that each arrives as the text that it is.

cmd.exe is not offered: it has no quoting that keeps every name text.
"""

import re
import shlex
from collections.abc import Sequence

# A name, a flag, a count or a level. PowerShell may take any other bare word for an expression.
_BARE_IN_POWERSHELL = re.compile(r"[A-Za-z][\w.=-]*|--[a-z][a-z-]*|[1-9]\d{0,8}|[\d.]+%", re.ASCII)
_SINGLE_QUOTE = re.compile("['‘’‚‛]")  # PowerShell takes the curly ones for plain.
# Before 7.3, PowerShell hands a program its words unescaped. These are then lost, or run into the
# next, or fall apart into further flags.
_GARBLED_BY_OLD_POWERSHELL = re.compile(r'\A\Z|"|\s.*\\\Z', re.DOTALL)
_STOP_OLD_POWERSHELL = (
    "if ($PSNativeCommandArgumentPassing -notin 'Standard', 'Windows') "
    "{ throw 'A name here needs PowerShell 7.3 or later.' }; "
)


def commands_by_shell(words: Sequence[str]) -> dict[str, str]:
    """The command for each kind of shell, under the label that a user sees."""
    powershell = powershell_words(words)
    if any(map(_GARBLED_BY_OLD_POWERSHELL.search, words)):
        powershell = _STOP_OLD_POWERSHELL + powershell
    return {"macOS and Linux (bash, zsh)": posix_words(words), "Windows (PowerShell)": powershell}


def posix_words(words: Sequence[str]) -> str:
    return " ".join(map(_for_posix, words))


def powershell_words(words: Sequence[str]) -> str:
    return " ".join(map(_for_powershell, words))


def _for_posix(word: str) -> str:
    quoted = shlex.quote(word)
    return f"'{word}'" if quoted.startswith("=") else quoted  # zsh makes a path of a bare =name.


def _for_powershell(word: str) -> str:
    if _BARE_IN_POWERSHELL.fullmatch(word):
        return word
    return "'" + _SINGLE_QUOTE.sub(r"\g<0>\g<0>", word) + "'"
