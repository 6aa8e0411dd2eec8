"""Asks SQLite's own parser about a text. Statements are prepared, and never run.

Python's sqlite3 module does not say where an error is or where a statement ends, so this calls the
library that it and the `sqlite3` command use.
"""

import ctypes
import re
from dataclasses import dataclass, field

library = ctypes.CDLL("libsqlite3.so.0")
library.sqlite3_errmsg.restype = library.sqlite3_libversion.restype = ctypes.c_char_p
VERSION = library.sqlite3_libversion().decode()

BLANK = re.compile(rb"(?:[ \t\n\f\r]\s*|--[^\n]*|/\*.*?(?:\*/|\Z)|\xEF\xBB\xBF|;)*", re.S)
SYNTAX_ERROR = re.compile(rb'near ".*": syntax error\Z|unrecognized token: ', re.S)
MISSING = re.compile(rb"no such table: (?:(\w+)\.)?(.*)|unknown database (\w+)", re.S)

# With every action ignored, SQLite looks up few names, and a pragma does not take effect.
SQLITE_IGNORE = 2
ignore_all = ctypes.CFUNCTYPE(ctypes.c_int)(lambda: SQLITE_IGNORE)


@dataclass
class Reading:
    """What SQLite made of a text. Places are byte offsets."""

    # Where each statement begins, up to the first that SQLite did not read to its end.
    starts: list = field(default_factory=list)
    # The token of the first syntax error, or the length of the text if that is incomplete.
    error_at: int | None = None
    # How far it had read when a check outside its grammar stopped it inside a statement.
    stopped_at: int | None = None
    message: bytes = b""


class Database:
    def __init__(self, setup=b""):
        self.handle = ctypes.c_void_p()
        library.sqlite3_open(b":memory:", ctypes.byref(self.handle))
        library.sqlite3_exec(self.handle, setup, None, None, None)
        library.sqlite3_set_authorizer(self.handle, ignore_all, None)

    def close(self):
        library.sqlite3_close(self.handle)

    def prepare(self, text, start):
        """The message, the place of the error and the end of what was read, for one statement."""
        base = ctypes.cast(text, ctypes.c_void_p).value
        statement, tail = ctypes.c_void_p(), ctypes.c_void_p()
        failed = library.sqlite3_prepare_v2(
            self.handle, ctypes.c_void_p(base + start), -1,
            ctypes.byref(statement), ctypes.byref(tail),
        )
        message = library.sqlite3_errmsg(self.handle) if failed else b""
        error_at = start + library.sqlite3_error_offset(self.handle)
        library.sqlite3_finalize(statement)
        return message, error_at, tail.value - base


empty_database = Database()


def keywords():
    name, length = ctypes.c_void_p(), ctypes.c_int()
    for index in range(library.sqlite3_keyword_count()):
        library.sqlite3_keyword_name(index, ctypes.byref(name), ctypes.byref(length))
        yield ctypes.string_at(name, length.value)


def is_complete(text):
    """Whether the text ends with a semicolon that ends a statement."""
    return library.sqlite3_complete(text) == 1


def prepare_with_stand_ins(text, start):
    """A trigger's body is parsed only if its table exists, so this makes what SQLite misses."""
    message, error_at, end = empty_database.prepare(text, start)
    setup = b""
    # A statement may need a schema, and then a table in it.
    for _ in range(2):
        missing = MISSING.fullmatch(message)
        if not missing or is_complete(text[start:end]):
            break
        schema, table = missing[1] or missing[3] or b"main", missing[2]
        if schema.lower() not in (b"main", b"temp") and not setup:
            setup += b'ATTACH ":memory:" AS "%s";' % schema
        if table is not None:
            is_view = re.search(rb"(?i)\binstead\b", text[start:end])
            setup += b'CREATE %s "%s"."%s" AS SELECT 1;' % (
                b"VIEW" if is_view else b"TABLE", schema, table.replace(b'"', b'""'))
        database = Database(setup)
        message, error_at, end = database.prepare(text, start)
        database.close()
    return message, error_at, end


def read(text):
    reading, end = Reading(), 0
    while (start := BLANK.match(text, end).end()) < len(text):
        message, error_at, end = prepare_with_stand_ins(text, start)
        reading.message = message
        if message == b"incomplete input":
            reading.error_at = len(text)
        elif SYNTAX_ERROR.match(message):
            reading.error_at = error_at
        elif message and not is_complete(text[start:end]):
            reading.stopped_at = end
        else:
            reading.starts.append(start)
            continue
        break
    return reading
