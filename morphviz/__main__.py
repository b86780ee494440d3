"""`python -m morphviz` is the `morphviz` command."""

import sys

from morphviz.cli import main

if __name__ == "__main__":
    sys.exit(main())
