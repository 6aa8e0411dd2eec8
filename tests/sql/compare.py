"""Compares the SQL example with SQLite. `.ci/sql` runs this.

Both must accept the same texts, find the same statements in them, and name the same token in the
others. The exceptions are in `differences.py`.
"""

import argparse
import collections
import math
import pathlib
import random
import re
import subprocess
import sys
import tempfile

import cases
import reference
from differences import known_difference

SAMPLE = pathlib.Path(__file__).resolve().parents[2] / "examples/sql/sample.sql"
# The sample has every construct, so it gets this many times as much damage as other files.
SAMPLE_WEIGHT = 20
# A long statement is mostly one list, so it counts as no more than this many tokens.
MOST_TOKENS = 200
BATCH = 2000


def run_example(example, texts):
    """For each text, the lines of its statements, or the offset and message of its error."""
    with tempfile.TemporaryDirectory() as folder:
        names = [str(number) for number in range(len(texts))]
        for name, text in zip(names, texts):
            pathlib.Path(folder, name).write_bytes(text)
        done = subprocess.run([example, *names], cwd=folder, capture_output=True, timeout=600)
    if done.returncode not in (0, 1):
        sys.exit(f"the example ended with status {done.returncode}: {done.stderr[-2000:]}")
    results = [[] for _ in texts]
    for number, line in re.findall(rb"(?m)^(\d+):(\d+): ", done.stdout):
        results[int(number)].append(int(line))
    for message, *place in re.findall(rb"(?m)^error: (.*)\n *--> (\d+):(\d+):(\d+)", done.stderr):
        number, line, column = map(int, place)
        text = texts[number]
        is_at_end = message.endswith(b"found end of input")
        results[number] = (len(text) if is_at_end else offset(text, line, column), message)
    return results


def offset(text, line, column):
    """Columns count characters, and leave out a byte-order mark at the start of the text."""
    start = sum(len(before) + 1 for before in text.split(b"\n")[: line - 1])
    if line == 1 and text.startswith(b"\xEF\xBB\xBF"):
        start = 3
    characters = text[start:].decode(errors="surrogateescape")[: column - 1]
    return start + len(characters.encode(errors="surrogateescape"))


def verdict(text, result):
    """How the two agree on a text, or None, and what each said."""
    reading = reference.read(text)
    ours, message = result if isinstance(result, tuple) else (None, b"valid")
    theirs = reading.error_at
    said = f"ll1: {ours}, {message[-60:]}\n  SQLite: {theirs}, {reading.message[:100]}"
    if reading.stopped_at is not None:
        if ours is None or ours >= reading.stopped_at:
            return "same as far as SQLite read", said
    elif ours is None and theirs is None:
        lines = [1 + text.count(b"\n", 0, start) for start in reading.starts]
        return "both accept" if lines == result else None, f"lines {result} against {lines}"
    elif ours == theirs:
        return "both reject at one token", said
    return known_difference(text, ours, theirs), said


def all_cases(paths, rate, seed):
    """The group, the source and the text of each case."""
    generator, seen = random.Random(seed), set()
    for path in [SAMPLE, *paths]:
        for name, script in cases.scripts(path):
            yield "files", name, script
            for statement in cases.statements(script):
                if statement in seen:
                    continue
                seen.add(statement)
                yield "statements", name, statement
                spans = [token.span() for token in cases.tokens(statement)]
                weight = SAMPLE_WEIGHT if path == SAMPLE else 1
                for _ in range(math.ceil(rate * weight * min(len(spans), MOST_TOKENS))):
                    yield "damaged copies", name, cases.damaged(statement, spans, generator)
    for _ in range(math.ceil(rate * 5000)):
        yield "random literals", "made up", cases.random_literal(generator)


def files_in(path):
    if path.is_file():
        return [path]
    found = sorted(file for file in path.rglob("*") if file.suffix in (".sql", ".html"))
    return [file for file in found if file.is_file()] or sys.exit(f"no SQL files at {path}")


def main():
    parser = argparse.ArgumentParser(prog=".ci/sql", description=__doc__)
    parser.add_argument("paths", nargs="*", type=pathlib.Path, help="files, or folders of them")
    parser.add_argument("--example", required=True, type=pathlib.Path, help="the built example")
    parser.add_argument("--damage", type=float, default=0.5, help="damaged copies for each token")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_intermixed_args()
    if not reference.VERSION.startswith("3.40."):
        print(f"the SQL example has the syntax of SQLite 3.40, not {reference.VERSION}; skipped")
        return 0

    paths = [file for path in options.paths for file in files_in(path)]
    remaining = all_cases(paths, options.damage, options.seed)
    counts = collections.Counter()
    while batch := [case for _, case in zip(range(BATCH), remaining)]:
        results = run_example(options.example.resolve(), [text for _, _, text in batch])
        for (group, name, text), result in zip(batch, results):
            agreement, said = verdict(text, result)
            counts[group, agreement or "DIFFERENT"] += 1
            if not agreement:
                print(f"{name}: {text[:2000]}\n  {said}")
    for (group, agreement), count in sorted(counts.items()):
        print(f"sql: {group}: {agreement}: {count}")
    return any(agreement == "DIFFERENT" for _, agreement in counts)


if __name__ == "__main__":
    sys.exit(main())
