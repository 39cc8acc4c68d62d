#!/usr/bin/env python3
"""Checks what no compiler does: the pages' links, and the window's conventions. Reports in TAP."""

import re
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]


def read(*patterns):
    for pattern in patterns:
        for path in sorted(SOURCE.glob(pattern)):
            yield path, path.read_text("utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def find_broken_links():
    for page, text in read("*.md", "docs/**/*.md"):
        prose = re.sub(r"```.*?```|`[^`]*`", "", text, flags=re.DOTALL)
        for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                yield page, link


def find_missing_paths():
    for page, text in read("*.md", "docs/**/*.md"):
        for path in re.findall(r"(?<![\w/.-])(?:src|tests)/[\w/.*-]*[\w*]", text):
            if not any(SOURCE.glob(path)):
                yield page, path


def find_unbound_template_children():
    for path, text in read("src/app/**/*.c"):
        for name, children in re.findall(r'BF_TEMPLATE\(class, "(.*?)",\s+\w+,([^)]*)\)', text):
            template = (SOURCE / "ui" / name).read_text("utf-8")
            for child in re.findall(r"\w+", children):
                if f'id="{child}"' not in template:
                    yield path, child


def search_window(pattern, but):
    for path, text in read("src/app/**/*.[ch]", "ui/*.ui"):
        if path.name != but:
            yield from ((path, found) for found in re.findall(pattern, text))


def find_fixed_modifiers():
    """Shortcuts use BF_PRIMARY and BF_PRIMARY_MASK, which follow the platform."""
    return search_window(r"(?i)(?:<|&lt;)(?:control|ctrl|primary)\b|GDK_CONTROL_MASK", "widgets.h")


def find_deprecated_calls():
    """The version macros silence what GTK and libadwaita have deprecated since the floor."""
    return search_window(
        r"\b(?:gtk_widget_(?:show|hide|get_style_context|get_allocat\w+|translate_coordinates)\b"
        r"|gtk_(?:file_chooser|tree_view|combo_box|dialog|shortcut_label)_\w+"
        r"|adw_(?:message_dialog|about_window|flap|leaflet)_\w+)",
        "compat.c",
    )


def main():
    checks = {name: check for name, check in globals().items() if name.startswith("find_")}
    failed = False
    print(f"1..{len(checks)}")
    for number, (name, check) in enumerate(checks.items(), 1):
        flaws = list(check())
        for path, flaw in flaws:
            print(f"# {path.relative_to(SOURCE)}: {flaw}")
        print("not ok" if flaws else "ok", number, name)
        failed |= bool(flaws)
    return failed


sys.exit(main())
