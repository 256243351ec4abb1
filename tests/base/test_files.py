import bz2
import gzip
import lzma
import os

import pytest

from tollens.base.errors import TollensError
from tollens.base.files import Input, extension, replacing, replacing_packed
from tollens.base.limits import Limits

DATA = bytes(range(256)) * 50


@pytest.mark.parametrize("data", [DATA, b"", b"BZh"], ids=["long", "empty", "lookalike"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_content_tells_the_packing_and_peeking_loses_nothing(tmp_path, pack, data):
    (tmp_path / "a").write_bytes(pack(data))
    with Input.of(tmp_path / "a") as file:
        assert file.peek(3) == data[:3]
        assert file.peek(300) == data[:300]
        assert file.read() == data


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_bad_archives_are_refused(tmp_path, pack):
    packed = pack(DATA)
    for content, limits, message in [
        (packed[:-9], Limits(), "cut short"),
        (packed[:40] + bytes(20) + packed[60:], Limits(), "damaged"),
        (packed, Limits(unpacked_bytes=1000), "more than 1,000 bytes"),
    ]:
        (tmp_path / "a").write_bytes(content)
        with pytest.raises(TollensError, match=message), Input.of(tmp_path / "a", limits) as file:
            file.read()


@pytest.mark.parametrize(("name", "module"), [("a.gz", gzip), ("a.bz2", bz2), ("a.XZ", lzma)])
def test_the_extension_chooses_the_packing(tmp_path, name, module):
    with replacing_packed(tmp_path / name) as file:
        file.write(DATA)
    assert module.decompress((tmp_path / name).read_bytes()) == DATA


def test_extension_looks_through_packing():
    assert [extension(name) for name in ("a.CNF.xz", "a.tol", "a.gz", "-")] == [".cnf", ".tol", "", ""]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "a") as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_links_and_modes_survive(tmp_path):
    (tmp_path / "a").touch(0o640)
    (tmp_path / "link").symlink_to("a")
    with replacing(tmp_path / "link") as file:
        file.write(b"new")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "a").read_text() == "new"
    assert (tmp_path / "a").stat().st_mode & 0o777 == 0o640


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    with replacing(tmp_path / "pipe") as file:
        file.write(b"new")
    assert os.read(reader, 9) == b"new"
    os.close(reader)


@pytest.mark.parametrize("path", ["-", "/dev/stdout"])
def test_standard_output(capsys, path):
    with replacing(path) as file:
        file.write(b"new")
    assert capsys.readouterr().out == "new"


@pytest.mark.parametrize(("name", "message"), [("none/a", "no such file"), (".", "folder"), ("b/", "folder")])
def test_unwritable_paths(tmp_path, name, message):
    with pytest.raises(TollensError, match=message), replacing(f"{tmp_path}/{name}"):
        pass
