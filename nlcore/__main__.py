"""Let ``python -m nlcore`` stand for the ``nlcore`` command."""

import sys

from nlcore.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
