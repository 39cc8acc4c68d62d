#!/usr/bin/env python3
"""Installs the build under a DESTDIR and examines what a user would get. Reports in TAP."""

import json
import locale
import os
import re
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from unittest import SkipTest
from xml.etree import ElementTree

ID = "org.bifurca.Bifurca"
SOURCE = Path(__file__).resolve().parents[2]
BUILD, BINDIR, DATADIR, MANDIR, WERROR = sys.argv[1:]
# A newer validator finds new things to warn of, which must not stop a packager's build.
STRICT = WERROR == "true"

scratch = tempfile.TemporaryDirectory()
root = Path(scratch.name)
programs, share, manuals = (root / "root" / path[1:] for path in (BINDIR, DATADIR, MANDIR))
desktop = share / "applications" / f"{ID}.desktop"
metainfo = share / "metainfo" / f"{ID}.metainfo.xml"


def run(*command, check=True, **environment):
    if not shutil.which(command[0]) and isinstance(command[0], str):
        raise SkipTest(f"{command[0]} is not installed")
    done = subprocess.run(
        command, capture_output=True, encoding="utf-8", cwd=root, env=os.environ | environment
    )
    assert done.returncode == 0 or not check, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def test_programs_run_away_from_the_source():
    run(programs / "bifurca-cli", "plot", "logistic-map", "--view=cobweb", "-o", "figure.png")
    assert (root / "figure.png").read_bytes().startswith(b"\x89PNG")
    version = ElementTree.parse(metainfo).find("releases/release").get("version")
    for name in "bifurca", "bifurca-cli":
        assert run(programs / name, "--version") == f"{name} {version}\n"


def test_translations_move_with_the_programs():
    """The installation is under a DESTDIR, and so not where it was built to be."""
    try:
        locale.setlocale(locale.LC_MESSAGES, "es_ES.UTF-8")
    except locale.Error:
        raise SkipTest("the es_ES.UTF-8 locale is not installed") from None
    for name, words in ("bifurca", "dinámica de poblaciones"), ("bifurca-cli", "los modelos"):
        assert words in run(programs / name, "--help", LC_ALL="es_ES.UTF-8")


def test_desktop_file():
    report = run("desktop-file-validate", desktop)
    assert not (STRICT and report), report
    assert f"\nIcon={ID}\n" in desktop.read_text("utf-8")


def test_metainfo():
    # The developer is named in both the old and the new way, and each validator remarks on the
    # other. The project has no home page to give.
    expected = r"(unknown-tag developer|developer-name-tag-deprecated|url-homepage-missing)$"
    report = run("appstreamcli", "validate", "--no-net", "--no-color", metainfo, check=False)
    assert re.search("Validation (was successful|failed)", report), report
    remarks = re.findall("^[EWI]:.*" if STRICT else "^E:.*", report, re.MULTILINE)
    assert all(re.search(expected, remark.strip()) for remark in remarks), report
    tree = ElementTree.parse(metainfo)
    assert tree.find("developer").get("id")
    assert tree.findtext("developer/name") == tree.findtext("developer_name")


def test_schema():
    schemas = share / "glib-2.0" / "schemas"
    run("glib-compile-schemas", "--strict", schemas)
    assert "colours" in run("gsettings", "--schemadir", schemas, "list-keys", ID)


def test_icons():
    for name, size in (f"scalable/apps/{ID}", "128"), (f"symbolic/apps/{ID}-symbolic", "16"):
        icon = ElementTree.parse(share / "icons" / "hicolor" / f"{name}.svg").getroot()
        assert icon.get("viewBox") == f"0 0 {size} {size}"


def test_file_types():
    def types_of(*paths):
        report = run("gio", "info", "-a", "standard::content-type", *paths, XDG_DATA_HOME=str(share))
        return set(re.findall(r"content-type: (\S+)", report))

    def write(name, content):
        (root / name).write_bytes(content)
        return root / name

    run("update-mime-database", share / "mime")
    scenes = types_of(*SOURCE.glob("data/lessons/*.bifurca"))
    models = types_of(*SOURCE.glob("data/models/*.model"), write("a.model", b"x[t+1] = 2 * x\n"))
    odes = types_of(write("decay.ode", b"x'=-x\ndone\n"))
    assert scenes == {"application/x-bifurca-scene"}, scenes
    assert models == {"text/x-bifurca-model"}, models
    assert odes == {"text/x-xppaut-ode"}, odes

    ours = scenes | models | odes
    assert ours == set(re.search("MimeType=(.*);", desktop.read_text("utf-8"))[1].split(";"))
    assert ours == {each.text for each in ElementTree.parse(metainfo).iter("mediatype")}
    assert not ours & types_of(
        write("weights.model", bytes(range(256))),
        write("classifier.model", b"svm_type c_svc\nkernel_type rbf\n"),
        write("notes", b'set title "Growth"\nplot x\n'),
    )


def test_manuals_are_well_formed():
    for name in "bifurca", "bifurca-cli":
        run("mandoc", "-Tlint", "-Wwarning" if STRICT else "-Werror", manuals / "man1" / f"{name}.1")


def read_manual(name):
    return (manuals / "man1" / f"{name}.1").read_text("utf-8").replace("\\-", "-")


def options_in(text):
    return set(re.findall(r"--[a-z][a-z0-9-]*", text))


def test_manual_of_the_window():
    printed = options_in(run(programs / "bifurca", "--help"))
    described = options_in(read_manual("bifurca"))
    assert printed == described, printed ^ described


def test_manual_of_the_command_line():
    cli, manual = programs / "bifurca-cli", read_manual("bifurca-cli")
    commands = re.findall(r"^  (\w+)", run(cli, "--help"), re.MULTILINE)
    assert commands == re.findall(r'^\.SS "(\w+)', manual, re.MULTILINE), commands
    printed = options_in("".join(run(cli, command, "--help") for command in commands))
    assert printed | {"--version"} == options_in(manual), printed ^ options_in(manual)


def test_flatpak_manifest():
    path = SOURCE / "flatpak" / f"{ID}.json"
    # A key that flatpak-builder does not know gives a warning, and so no longer plain JSON.
    manifest = json.loads(run("flatpak-builder", "--show-manifest", path, G_DEBUG=""))
    assert manifest["id"] == ID and (programs / manifest["command"]).exists()
    assert sorted(manifest["finish-args"]) == [
        "--device=dri",
        "--share=ipc",
        "--socket=fallback-x11",
        "--socket=wayland",
    ]


def main():
    run("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", root / "root")
    tests = {name: test for name, test in globals().items() if name.startswith("test_")}
    failed = False
    print(f"1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        try:
            test()
            print("ok", number, name)
        except SkipTest as reason:
            print("ok", number, name, "# SKIP", reason)
        except Exception:
            traceback.print_exc()
            print("not ok", number, name)
            failed = True
    return failed


with scratch:
    sys.exit(main())
