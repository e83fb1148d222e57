"""--db and DuckDB run in a Python that lacks what only Unix has, as on Windows."""

import os
import subprocess
import sys

import pytest

GM = """
import os, select, shutil, signal, socket, sys, time
import numpy  # which goes by sys.platform, and so would call os.uname
usage = shutil.disk_usage(".")
shutil.disk_usage = lambda _: usage  # Windows has this too, without os.statvfs

for name in "fcntl grp pty pwd readline resource syslog termios tty".split():
    sys.modules[name] = None
for module, names in {
    os: '''chown confstr fchmod fchown fdatasync fork forkpty fstatvfs getegid geteuid getgid
        getgroups getloadavg getpgid getpgrp getuid killpg lchown lockf mkfifo nice pathconf
        posix_fadvise posix_fallocate pread pwrite sched_getaffinity setgid setgroups setsid setuid
        statvfs sync sysconf uname wait3 wait4 O_CLOEXEC O_DIRECTORY O_NOFOLLOW O_NONBLOCK''',
    signal: '''alarm pause pthread_kill pthread_sigmask setitimer SIGALRM SIGCHLD SIGCONT SIGHUP
        SIGKILL SIGPIPE SIGQUIT SIGSTOP SIGTSTP SIGUSR1 SIGUSR2 SIGWINCH''',
    select: "epoll poll",
    socket: "AF_UNIX",
    time: "tzset",
}.items():
    for name in names.split():
        vars(module).pop(name, None)

from graphminer.cli import main
sys.exit(main(sys.argv[1:]))
"""


@pytest.fixture
def gm(tmp_path):
    (tmp_path / "e.csv").write_text("source,target\n1,2\n2,3\n3,1\n3,4\n")
    environment = os.environ | {"GM_HOME": str(tmp_path / "home"), "GM_DB": "", "GM_DEBUG": "1"}

    def run_gm(*arguments):
        command = [sys.executable, "-c", GM, *arguments]
        run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, run.stderr
        return run.stdout + run.stderr

    return run_gm


@pytest.mark.slow
def test_on_a_server(gm, site, tmp_path):
    gm("analyze", "e.csv", "--db", site.url())
    assert (tmp_path / "output/e/report.html").exists()
    assert gm("psql", "--db", site.url(), "-XAtc", "TABLE gm_e.nodes").count("|") == 4
    site.sql("CREATE TABLE links AS SELECT 1 AS source, 2 AS target")
    gm("degree", "--db", "duckdb", "--source-db", site.url(), "--table", "links")


@pytest.mark.slow
def test_duckdb_is_the_default(gm, tmp_path):
    assert "So gm uses DuckDB" in gm("analyze", "e.csv")
    assert (tmp_path / "output/e/report.html").exists()
    assert [path.name for path in (tmp_path / "home").iterdir()] == ["graphs.duckdb"]
    gm("batch", "e.csv", "--only", "degree", "--out", "compared")
    (tmp_path / "home/gm-server/data").mkdir(parents=True)
    assert "There may be graphs in the embedded server" in gm("list")
