"""The texts to compare on: files, their statements, damaged copies and random literals."""

import html
import re

import reference

# Only damage and the known differences go by these tokens, so they need not be exactly SQLite's.
TOKEN = re.compile(
    rb"""(--[^\n]*|/\*.*?(?:\*/|\Z))|[xX]?(?:'[^']*')+|(?:"[^"]*")+|(?:`[^`]*`)+|\[[^\]]*\]"""
    rb"|\d+\.\d*|[?:@$]?[\w$\x80-\xFF]+|->>|->|\|\||<>|<<|>>|[<>=!]=|\S",
    re.S,
)
KEYWORDS = list(reference.keywords())
OTHER_TOKENS = b"""( ( ) ) , , ; . * = == <> < + - ~ || -> & x x "x" 's' 1 2.5 x'00' ? :p""".split()
LITERAL_PIECES = [
    b"0 1 9 . . e E + - x X f g _ $".split(),
    b"""' ' '' " " ` [ ] x X 0 a g""".split() + [b" ", b"\n", b"\xE9"],
    b"? : :: @ $ # 1 a _ ( )".split() + [b" ", b"\xC3\xA9"],
    b"/* */ / * -- - 1 a > < = ! |".split() + [b"\n", b"\r", b"\f", b"\v", b"\xEF\xBB\xBF"],
]
FIRST_WORD = re.compile(
    rb"(?i)(alter|analyze|attach|begin|commit|create|delete|detach|drop|explain|insert|pragma"
    rb"|reindex|release|replace|rollback|savepoint|select|update|vacuum|values|with)\s"
)


def tokens(text):
    return [found for found in TOKEN.finditer(text) if not found[1]]


def scripts(path):
    """A file's name and text; for a page of a manual, those of each listing that looks like SQL."""
    text = path.read_bytes()
    if path.suffix != ".html":
        # SQLite stops reading at a zero byte.
        if b"\0" in text:
            raise SystemExit(f"{path} has a zero byte; if it is in UTF-16, save it as UTF-8")
        yield str(path), text
        return
    for number, listing in enumerate(re.findall(rb"<pre>(.*?)</pre>", text, re.S), 1):
        listing = re.sub(rb"</?[a-z][^<>]*>", b"", listing).decode(errors="replace")
        listing = html.unescape(listing).encode()
        if FIRST_WORD.match(listing, reference.BLANK.match(listing).end()):
            yield f"{path}, listing {number}", listing


def statements(text):
    """Splits as the `sqlite3` command does, which also works after a syntax error."""
    start = 0
    for token in tokens(text):
        if token[0] == b";" and reference.is_complete(text[start : token.end()]):
            yield text[start : token.end()].lstrip()
            start = token.end()
    if tokens(text[start:]):
        yield text[start:].lstrip()


def damaged(text, spans, random):
    """The text with one token dropped, doubled, swapped with the next, replaced or put in."""
    index = random.randrange(len(spans))
    (start, end), (next_start, next_end) = spans[index], spans[min(index + 1, len(spans) - 1)]
    before, token, after = text[:start], text[start:end], text[end:]
    other = random.choice(random.choice([KEYWORDS, KEYWORDS, OTHER_TOKENS]))
    return b" ".join(random.choice([
        [before, after],
        [before, token, token, after],
        [before, text[next_start:next_end], token, text[next_end:]],
        [before, other, after],
        [before, other, after],
        [before, other, token, after],
        [before, text[slice(*random.choice(spans))], after],
        [before],
    ]))


def random_literal(random):
    pieces = random.choices(random.choice(LITERAL_PIECES), k=random.randint(1, 6))
    return b"SELECT " + b"".join(pieces) + b" ;"
