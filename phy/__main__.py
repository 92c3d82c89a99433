"""`python -m phy` is the `phy` command."""

from phy.cli import main

if __name__ == "__main__":
    main()
