"""Microsoft's compound file format, [MS-CFB], which holds xls workbooks and other documents."""

import io

import numpy as np

from jbcore.data.formats import unsupported

_WORKBOOK_STREAMS = {"workbook", "book", "encryptedpackage"}
_OTHER_DOCUMENTS = {
    "worddocument": unsupported.WORD,
    "powerpoint document": unsupported.POWERPOINT,
    "__properties_version1.0": unsupported.Unsupported("an Outlook message"),
}
_UNKNOWN = unsupported.Unsupported("another program's document, such as an older Minitab project")
# Places in the header.
_SECTOR_SHIFT, _TABLE_SECTORS, _N_TABLE_SECTORS = 30, 76, 109
_ENTRY_BYTES = 4


def check_workbook(data: bytes) -> None:
    """Refuse other documents by the names of their own streams, and a file that is cut off."""
    from xlrd.compdoc import CompDoc

    _check_complete(data)
    try:
        directory = CompDoc(data, logfile=io.StringIO()).dirlist
    except Exception:  # Calamine is more lenient, and says so itself if this is no workbook.
        return
    streams = {directory[child].name.lower() for child in directory[0].children}
    if streams.isdisjoint(_WORKBOOK_STREAMS):
        known = (kind for stream, kind in _OTHER_DOCUMENTS.items() if stream in streams)
        next(known, _UNKNOWN).refuse()


def _check_complete(data: bytes) -> None:
    """Raise `EOFError` if the file ends before the last sector that it uses."""
    size = 1 << data[_SECTOR_SHIFT]
    n_sectors = -(-len(data) // size) - 1
    sectors = np.frombuffer(data, "<i4", _N_TABLE_SECTORS, _TABLE_SECTORS).tolist()
    for index, sector in enumerate(sectors):
        if sector < 0:
            break
        entries = np.frombuffer(data[(sector + 1) * size : (sector + 2) * size], "<i4")
        used = index * size // _ENTRY_BYTES + np.flatnonzero(entries >= 0)
        if sector >= n_sectors or np.any(used >= n_sectors):
            raise EOFError
