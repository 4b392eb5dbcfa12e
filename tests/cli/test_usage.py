"""The conventions that every command keeps."""

import os
import re

import pytest
from shell_tools import commands, fields, message, options
from support import ROOT, run


def test_version_names_the_allocator(build):
    allocator = "malloc" if build.malloc else "mmpool"
    assert re.fullmatch(rf"millennium \d+\.\d+\.\d+ \(allocator: {allocator}\)\n",
                        run("--version").stdout)


@pytest.mark.parametrize("args, cause", [
    ([], "a command is needed"),
    (["enrol"], "no command 'enrol'"),
    (["section"], "millennium section --help"),
    (["section", "frob"], "no command 'section frob'"),
    (["open", "--frob"], "no option --frob"),
    (["open", "-x"], "no option -x"),
    (["open", "--demo"], "'open' has no option --demo"),
    (["open", "now"], "takes nothing but options"),
    (["postgresql://u:secret@127.0.0.1/db", "open"], "--db"),
    (["backup"], "needs FILE"),
    (["backup", "postgresql://u:secret@127.0.0.1/db"], "a backup is a file"),
    (["init", "--term"], "--term needs a value"),
    (["init", "--term", "--timezone", "UTC"], "--term needs a value"),
    (["init", "--db="], "--db needs"),
    (["serve", "--demo=1"], "takes no value"),
    (["serve", "--workers", "0"], "--workers must be a whole number from 1"),
    (["serve", "--workers", "2x"], "not '2x'"),
    (["serve", "--rate-limit", "-1"], "--rate-limit must"),
    (["serve", "--limits", "idle=1"], "--limits"),
    (["serve", "--listen", "8080"], "HOST:PORT"),
    (["serve", "--sso-header", "X-User"], "prox"),
    (["health", "--listen", "8080"], "HOST:PORT"),
    (["section", "add", "A", "course=X", "title=Y"], "needs capacity"),
    (["term", "set", "name"], "not FIELD=VALUE"),
    (["term", "set", "name=a", "name=b"], "name is given twice"),
    (["term", "set", "name=\udcff"], "not UTF-8"),
    (["enroll", "s1", "A", "--override", "full", "--reason", "x"], "no rule 'full'"),
    (["enroll", "s1", "A", "--override", "hold"], "needs a --reason"),
    (["enroll", "s1", "A", "--credits", "1-3"], "--credits must"),
    (["enroll", "s1", *"A" * 65], "at most 64"),
    (["override", "grant", "s1", "A", "hold"], "needs a --reason"),
])
def test_wrong_usage_exits_2_and_creates_nothing(tmp_path, args, cause):
    line = message(run(*args, status=2, cwd=tmp_path))
    assert cause in line and "secret" not in line
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("variable, value", [("MILLENNIUM_WORKERS", "x"), ("MILLENNIUM_DEMO", "2")])
def test_a_bad_variable_is_named(variable, value):
    assert variable in message(run("serve", env={variable: value}, status=2))


def test_options_stand_anywhere_and_beat_variables(tmp_path):
    env = {"MILLENNIUM_DB": "env.db", "MILLENNIUM_TERM": "Env", "MILLENNIUM_TIMEZONE": ""}
    run("init", env=env, cwd=tmp_path)
    run("--term=First", "--db", "line.db", "init", "--term", "Last", env=env, cwd=tmp_path)
    assert fields(run("term", "show", env=env, cwd=tmp_path))["name"] == "Env"
    assert fields(run("term", "--db=line.db", "show", env=env, cwd=tmp_path))["name"] == "Last"


def test_the_default_database_and_the_end_of_options(tmp_path):
    run("init", cwd=tmp_path)
    run("backup", "--", "--odd", cwd=tmp_path)
    assert (tmp_path / "millennium.db").exists() and (tmp_path / "--odd").exists()


def test_a_missing_database_is_named_and_not_created(tmp_path):
    for command in (["open"], ["verify"], ["section", "list"], ["serve", "--listen=127.0.0.1:0"]):
        assert "none.db" in message(run("--db", "none.db", *command, status=1, cwd=tmp_path))
    assert not list(tmp_path.iterdir())


@pytest.mark.sqlite_only
def test_a_failed_write_is_a_failure(term):
    with open("/dev/full", "w") as full:
        for args in (["--help"], ["verify"], ["token", "list"], ["serve", "--listen=127.0.0.1:0"]):
            assert "cannot write" in term.run(*args, stdout=full, status=1).stderr
        assert "'millennium token add NAME'" in \
            term.run("token", "add", "dean", stdout=full, status=1).stderr
    assert "cannot write" in term.run("verify", preexec_fn=lambda: os.close(1), status=1).stderr


def test_a_reader_that_has_gone_is_a_quiet_failure():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        assert run("--help", stdout=pipe, status=1).stderr == ""


def test_the_ways_to_ask_for_help():
    assert run("help", "section", "add").stdout == run("section", "add", "-h").stdout
    family = run("token", "--help").stdout
    assert "token revoke" in family and "section" not in family


@pytest.mark.slow
def test_the_manuals_name_every_command_and_option():
    reference = (ROOT / "docs/cli.md").read_text()
    page = (ROOT / "cli/millennium.1").read_text().replace("\\-", "-")
    takes_value = {}
    assert {"init", "serve", "import", "lottery draw"} < set(commands())
    for command in commands():
        assert re.search(rf"`{command}[` ]", reference), command
        assert re.search(rf'^\.BI? "{command}[" ]', page, re.M), command
        for option, has_value in options(command).items():
            assert takes_value.setdefault(option, has_value) == has_value, option
    for manual in (reference, page):
        assert set(re.findall(r"(?<![\w-])--[a-z-]*[a-z]", manual)) == set(takes_value)
