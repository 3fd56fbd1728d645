import errno
import os
import stat
from pathlib import Path

import pytest

import fuzzytp as ft
from fuzzytp.support.atomic import write_atomically

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs POSIX modes and links")


@pytest.mark.parametrize("mode", [0o600, 0o640, 0o666])
def test_a_draft_is_private_and_the_file_keeps_its_mode(tmp_path, monkeypatch, mode):
    target, seen = tmp_path / "plan.txt", []
    target.write_bytes(b"old")
    target.chmod(mode)
    monkeypatch.setattr(os, "fsync", lambda file: seen.append(os.fstat(file).st_mode))
    write_atomically(target, b"new")
    assert [stat.S_IMODE(each) for each in (*seen, target.stat().st_mode)] == [0o600, mode]


def test_a_drive_without_modes_is_written_to(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    target = tmp_path / "plan.txt"
    target.write_bytes(b"old")
    monkeypatch.setattr(Path, "chmod", refuse)
    write_atomically(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_a_link_is_followed_and_a_loop_is_named(tmp_path):
    (tmp_path / "link.json").symlink_to("plan.json")
    write_atomically(tmp_path / "link.json", b"new")
    assert (tmp_path / "plan.json").read_bytes() == b"new"
    loop, problem = tmp_path / "loop.json", ft.example("sunray")
    loop.symlink_to(loop.name)
    for write in (ft.solve(problem).write, lambda path: ft.write(problem, path)):
        with pytest.raises(ft.InputError, match=r"cannot write .*loop.json: .*symbolic links"):
            write(loop)
