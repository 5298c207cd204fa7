"""Finds the text of a board file, and of the files that it extends. The server does the parsing."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

_MAX_FILES = 18
_EXTENDS = re.compile(r"""(?im)(?:^|[{,])\s*["']?extends["']?\s*:\s*(?:"([^"]*)"|'([^']*)'|([^\n,}#]*))""")
_COMMENT_LINE = re.compile(r"(?m)^\s*(#|//).*")


def is_file(board: str | os.PathLike[str]) -> bool:
    """Whether a board is meant as a file. No built-in one has a dot or a slash in its name."""
    return isinstance(board, os.PathLike) or any(mark in board for mark in "./" + os.sep)


def read_chain(board: str | os.PathLike[str]) -> dict[str, list[str]]:
    """The parameters of `board.read`. The server reports a base that is missing, or bases that form a circle."""
    paths = [Path(board)]
    texts = [_text(paths[0])]
    while len(paths) < _MAX_FILES and (found := _EXTENDS.search(_COMMENT_LINE.sub("", texts[-1]))):
        base = (found[1] or found[2] or found[3] or "").strip()
        path = paths[-1].parent / re.sub(r"\\+", "/", base)
        if not is_file(base) or not path.is_file():
            break
        paths.append(path)
        texts.append(_text(path))
    return {"names": [str(path) for path in paths], "texts": texts}


def _text(path: Path) -> str:
    """Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    return re.sub(r"\r\n?", "\n", text)
