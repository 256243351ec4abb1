"""From what a user asks of a search, on the command line or in Python, to settings that it can run with."""

import os

from tollens.solving.parallel import check_parallel
from tollens.solving.search import Settings


def prepared(settings: Settings) -> Settings:
    """Refuse what does not go together, and make the folder for proofs. Keeping proofs implies certifying."""
    folder, journal = settings.proof_folder, settings.journal
    check_parallel(settings.threads, settings.cluster, journal, folder is not None)
    if folder is not None:
        from tollens.solving.certify import prepare_folder

        prepare_folder(folder)
        settings = settings._replace(certify=True)
    return settings._replace(journal=journal and os.fspath(journal))


def fresh_seed() -> int:
    """For random solutions that are asked for without a seed."""
    return int.from_bytes(os.urandom(4))
