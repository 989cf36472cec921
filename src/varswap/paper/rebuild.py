"""`python -m varswap.paper.rebuild`, which is another name for `make verify`."""

import argparse

from varswap.paper.verify import main

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--exact", action=argparse.BooleanOptionalAction, help="has no effect")
    if parser.parse_args().exact:
        print("--exact has no effect: results are compared within the tolerances.")
    main([])
