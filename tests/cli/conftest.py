import pytest

from tollens.cli import run


@pytest.fixture
def tollens(tmp_path, monkeypatch, capsys):
    """Runs a command line in a scratch folder, and gives its exit code and both streams."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (run(list(arguments)), *capsys.readouterr())
