"""Where the SQL example and SQLite are known to differ, and why.

Each check takes the text's tokens in upper case, and the index of the token at which the example and
SQLite find an error. An index is the number of tokens for the end, and infinite for a valid text.
"""

import bisect
import math
import re

import cases

LOOSE_OPERATORS = set(b"= == <> != IS IN BETWEEN ISNULL NOTNULL NOT LIKE GLOB REGEXP MATCH".split())
EXPRESSION_KEYWORDS = b"CAST RAISE CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP".split()
LIKE_OPERATORS = set(b"LIKE GLOB REGEXP MATCH".split())


def outside_brackets(tokens, end):
    """The tokens before `end`, nearest first, within its parentheses and outside any others."""
    depth = 0
    for token in reversed(tokens[:end]):
        depth += (token == b")") - (token == b"(")
        if depth < 0:
            return
        if depth == 0:
            yield token


def window_word(tokens, ours, theirs):
    """SQLite's lexer peeks at the next two tokens to tell whether these three words are keywords.

    If those are wrong, it takes the other reading, and so finds the error up to three tokens sooner.
    """
    return theirs < ours < math.inf and any(
        token in (b"WINDOW", b"OVER", b"FILTER") for token in tokens[max(ours - 3, 0) : theirs + 1]
    )


def window_name(tokens, ours, theirs):
    """That lexer takes neither `FILTER` nor `INDEXED` for a name, so an `OVER` before one is an alias."""
    found = tokens[theirs - 1 : theirs + 1] if theirs < ours else []
    return found in ([b"OVER", b"FILTER"], [b"OVER", b"INDEXED"])


def keyword_before_star(tokens, ours, theirs):
    """In `SELECT cast.*`, SQLite has taken the keyword for the start of an expression."""
    before = tokens[theirs - 1 : theirs + 1] if theirs < ours else []
    return before in ([word, b"."] for word in EXPRESSION_KEYWORDS) and (
        ours == theirs + 1 or tokens[theirs + 1 : theirs + 2] == [b"*"]
    )


def or_in_between(tokens, ours, theirs):
    """Nothing can complete `a BETWEEN b OR c`, as the `OR` takes every `AND`. SQLite reads on."""
    if not ours < theirs < math.inf or tokens[ours] != b"OR":
        return False
    before = list(outside_brackets(tokens, ours))
    return b"BETWEEN" in before and b"OR" not in before[: before.index(b"BETWEEN")]


def loose_pattern(tokens, ours, theirs):
    """In `a LIKE b = c ESCAPE d`, the example takes `b = c` for the pattern, as the diagram does."""
    if not theirs < ours or tokens[theirs : theirs + 1] != [b"ESCAPE"]:
        return False
    operators = [token for token in outside_brackets(tokens, theirs) if token in LOOSE_OPERATORS]
    return not LIKE_OPERATORS.isdisjoint(operators[1:])


def register(tokens, ours, theirs):
    """SQLite keeps `#1` for itself, and refuses it so late that an error at the next token wins."""
    return ours < theirs <= ours + 4 and re.match(rb"#\d", b"".join(tokens[ours : ours + 2]))


def known_difference(text, ours, theirs):
    """Names the cause, given two byte offsets that differ. An offset is None for a valid text."""
    tokens = cases.tokens(text)
    ends = [token.end() for token in tokens]
    places = [math.inf if at is None else bisect.bisect_right(ends, at) for at in (ours, theirs)]
    words = [token[0].upper() for token in tokens]
    checks = (window_word, window_name, keyword_before_star)
    for check in (*checks, or_in_between, loose_pattern, register):
        if check(words, *places):
            return f"known difference, {check.__name__}"
    return None
