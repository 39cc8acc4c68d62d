#!/usr/bin/env python3
"""Holds src to the shape that docs/development/architecture.md describes. Reports in TAP."""

import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
LAYERS = "base model engine dynamics observations plot scene analysis views render cli app".split()
MOST_SOURCES = 20
TEXTS = {path.relative_to(SOURCE): path.read_text("utf-8") for path in SOURCE.rglob("*.[ch]")}


def find_upward_includes():
    for path, text in TEXTS.items():
        for folder in re.findall(r'#include "(\w+)/', text):
            if folder in LAYERS[LAYERS.index(path.parts[0]) + 1 :]:
                yield f"{path} includes {folder}"


def find_numerics_above_analyses():
    """Whatever computes for long can be cancelled, and only analyses may call that."""
    lower = "".join(
        text
        for path, text in TEXTS.items()
        if path.suffix == ".h" and re.match("engine|dynamics|observations/f", path.as_posix())
    )
    lower = re.sub(r"/\*.*?\*/", "", lower, flags=re.DOTALL)
    slow = set(re.findall(r"(bf_\w+)\([^;{]*(?:GCancellable|BfMonitor)[^;{]*\);", lower))
    slow |= set(re.findall(r"bf_(?:evaluator|stepper|lanes|field)_\w+", lower))
    assert "bf_trajectory_run" in slow
    for path, text in TEXTS.items():
        if LAYERS.index(path.parts[0]) > LAYERS.index("analysis"):
            yield from (f"{path} calls {name}" for name in slow & set(re.findall(r"\w+", text)))


def find_crowded_folders():
    counts = Counter(path.parent for path in TEXTS if path.suffix == ".c")
    return (f"{folder} has {n} sources" for folder, n in counts.items() if n > MOST_SOURCES)


def find_types_with_two_meanings():
    homes = defaultdict(list)
    for path, text in TEXTS.items():
        for name in re.findall(r"^(?:typedef (?:struct|enum) \{.*)?\} (\w+);", text, re.MULTILINE):
            homes[name].append(str(path))
    return (f"{name} is in {paths}" for name, paths in homes.items() if len(paths) > 1)


def main():
    checks = {name: check for name, check in globals().items() if name.startswith("find_")}
    results = {name: sorted(check()) for name, check in checks.items()}
    print(f"1..{len(results)}")
    for number, (name, flaws) in enumerate(results.items(), 1):
        for flaw in flaws:
            print("#", flaw)
        print("not ok" if flaws else "ok", number, name)
    return any(results.values())


sys.exit(main())
