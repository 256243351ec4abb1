import pytest

from tollens.cli import run


@pytest.fixture
def tollens(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder, and gives its exit code and its two streams."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (run([str(argument) for argument in arguments]), *capsys.readouterr())
