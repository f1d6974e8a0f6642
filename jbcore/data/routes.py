"""Lead each format through the stages, and choose among a file's sheets or an archive's files."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from jbcore.core.formatting import listed, quoted, quoted_list
from jbcore.data.contents import Contents, from_columns, from_grids
from jbcore.data.formats import archives, json_records, statistical, typed, web_pages
from jbcore.data.formats.excel import open_workbook, sheet_grid
from jbcore.data.formats.unsupported import UnsupportedError, format_of, refuse
from jbcore.data.grid import Grid
from jbcore.data.limits import MAX_NESTED_ARCHIVES, MAX_ROWS, LimitError, check_rows
from jbcore.data.options import DataError, NoNumbersError, ReadOptions, Remarks
from jbcore.data.text import splitting as delimited
from jbcore.data.text.decoding import plain_lines, to_utf8

_NAMES_SHOWN = 40


def read_file(data: bytes, options: ReadOptions, depth: int = 0) -> Contents:
    """`depth` counts the archives around these bytes."""
    if not data:
        raise NoNumbersError("The file is empty.")
    kind, remarks = format_of(data), Remarks()
    if kind in ("zip", "gzip"):
        return _read_archive(kind, data, options, depth + 1)
    if kind == "workbook":
        return _checked(_read_workbook(data, options), options, "header_row", "sheet")
    if kind == "Parquet":
        return _checked(from_columns(typed.read_parquet(data, remarks), options, remarks), options)
    if kind in statistical.PROGRAMS:
        columns = statistical.read_columns(data, kind, options.encoding, remarks)
        return _checked(from_columns(columns, options, remarks), options, "encoding")
    if kind not in ("text", "HTML", "JSON"):
        refuse(kind)
    declared = web_pages.declared_encoding(data) if kind == "HTML" else None
    text = to_utf8(data, options.encoding or declared, remarks)
    return _read_text(kind, text, options, remarks, pasted=False)


def read_pasted(data: bytes, options: ReadOptions) -> Contents:
    kind = kind if (kind := format_of(data)) in ("HTML", "JSON") else "text"
    remarks = Remarks(["Read as pasted text."])
    contents = _read_text(kind, plain_lines(data), options, remarks, pasted=True)
    if len(contents.columns) > 2 and not any(column.named for column in contents.columns):
        contents.remarks.notes.append("If all these numbers are one sample, put them on one line.")
    return contents


def read_frame(source: object, options: ReadOptions) -> Contents:
    from jbcore.data.formats.frames import frame_columns

    remarks = Remarks(["Taken from memory, with the types of its columns. Rows count from 1."])
    return _checked(from_columns(frame_columns(source), options, remarks), options)


def _checked(contents: Contents, options: ReadOptions, *applicable: str) -> Contents:
    """Point out the options that this format has no use for."""
    idle = [n for n in ("separator", "encoding", "header_row", "sheet") if n not in applicable]
    if given := [name.replace("_", " ") for name in idle if getattr(options, name) is not None]:
        contents.remarks.asides.append(f"This kind of file has no {listed(given)} to set.")
    return contents


def _read_text(
    kind: str, text: bytes, options: ReadOptions, remarks: Remarks, *, pasted: bool
) -> Contents:
    if kind == "JSON":
        return _checked(_read_json(text, options, remarks), options, "encoding", "sheet")
    if kind == "HTML":
        contents = from_grids(web_pages.table_grids(text, remarks), options, remarks)
        return _checked(contents, options, "encoding", "header_row")
    if len(text) > MAX_ROWS and (lines := delimited.count_lines(text)) > MAX_ROWS:
        check_rows(lines - _spare_lines(text, options))
    grid = delimited.text_grid(text, options, remarks, pasted=pasted)
    contents = from_grids([grid], options, remarks)
    return _checked(contents, options, "separator", "encoding", "header_row")


def _spare_lines(text: bytes, options: ReadOptions) -> int:
    """How many lines at the two ends are no data, found without splitting the rest."""
    ends, remarks = delimited.both_ends(text), Remarks()
    with suppress(DataError):
        grid = delimited.text_grid(ends, options, remarks, pasted=False)
        return delimited.count_lines(ends) - len(from_grids([grid], options, remarks).rows)
    return 0


def _read_json(text: bytes, options: ReadOptions, remarks: Remarks) -> Contents:
    tables = json_records.tables_in(text)

    def read(name: str) -> Contents:
        own = Remarks(
            ["Read as JSON" + ("." if name == json_records.TOP else f", from {quoted(name)}.")]
        )
        found = tables[name]()
        if isinstance(found, Grid):
            return from_grids([found], options, own)
        return from_columns(found, options, own)

    if len(tables) == 1 and options.sheet is None:
        contents = read(*tables)
    else:
        contents = _choose("list", list(tables), list(tables), read, options.sheet)
    contents.remarks.prepend(remarks)
    return contents


def _read_workbook(data: bytes, options: ReadOptions) -> Contents:
    book = open_workbook(data)

    def read(name: str) -> Contents:
        remarks = Remarks([f"Read the sheet {quoted(name)}."])
        return from_grids([sheet_grid(book, name, options, remarks)], options, remarks)

    shown_first = sorted(book.visible, key=lambda name: not book.visible[name])
    return _choose("sheet", list(book.visible), shown_first, read, options.sheet)


def _read_archive(kind: str, data: bytes, options: ReadOptions, depth: int) -> Contents:
    """A sheet of a workbook in a zip archive is called "file/sheet"."""
    if depth > MAX_NESTED_ARCHIVES:
        raise LimitError(
            f"The archives are nested deeper than the limit of {MAX_NESTED_ARCHIVES}. "
            "Unpack them first."
        )
    if kind == "gzip":
        contents = read_file(archives.gunzip(data), options, depth)
        contents.remarks.notes.insert(0, "Unpacked from gzip.")
        return contents
    files = archives.ZipFiles(data)
    wanted, sheet = files.locate(options.sheet)

    def read(name: str) -> Contents:
        contents = read_file(files.unpack(name), replace(options, sheet=sheet), depth)
        contents.remarks.notes.insert(0, f"Unpacked {quoted(name)} from the zip archive.")
        inner[name] = [f"{name}/{s}" for s in contents.sheets] if contents.sheets[1:] else []
        return contents

    inner: dict[str, list[str]] = {}
    contents = _choose("file", files.names, files.data_first(), read, wanted)
    chosen = contents.sheet or ""
    sheets = [e for name in files.names for e in (name, *(inner[name] if name == chosen else ()))]
    within = f"{chosen}/{sheet}"
    return replace(contents, sheets=sheets, sheet=within if within in sheets else chosen)


def _choose(
    noun: str,
    names: Sequence[str],
    likeliest_first: Sequence[str],
    read: Callable[[str], Contents],
    wanted: str | None,
) -> Contents:
    if wanted is None:
        wanted, contents = _first_with_data(noun, likeliest_first, read)
    elif wanted in names:
        contents = read(wanted)
    else:
        raise DataError(
            f"There is no {noun} {quoted(wanted)}. The {noun}s are "
            f"{quoted_list(names, _NAMES_SHOWN)}."
        )
    if others := [name for name in names if name != wanted]:
        note = f"Not read: {quoted_list(others)}; choose the sheet to change."
        contents.remarks.notes.insert(1, note)
    return replace(contents, sheets=names, sheet=wanted)


def _first_with_data(
    noun: str, names: Sequence[str], read: Callable[[str], Contents]
) -> tuple[str, Contents]:
    """Pass over cover sheets, notes and pictures, and with a warning over what cannot be read."""
    found, failures = None, []
    for name in names:
        try:
            contents = read(name)
        except DataError as error:
            if len(names) == 1:
                raise
            if not isinstance(error, NoNumbersError | UnsupportedError):
                failures.append(f"The {noun} {quoted(name)} cannot be read. {error}")
            continue
        if found is None or contents.substantial:
            found = name, contents
        if contents.substantial:
            break
    if found is None:
        nothing = f"No numbers were found in any {noun}: {quoted_list(names)}."
        raise DataError(failures[0] if failures else nothing)
    found[1].remarks.warnings += failures[:1]
    return found
