"""The `varswap` command. Each command imports its work late, so that `--help` is quick."""

import atexit
import gc
import os
import warnings
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from varswap.cli.market import market
from varswap.cli.messages import format_warning, one_line_errors
from varswap.cli.price import PriceCommand, price
from varswap.cli.reproduce import reproduce
from varswap.cli.value import value


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        # Typer would end a command in silence if a closed pipe's error reached it.
        with one_line_errors():
            return super().invoke(ctx)


app = typer.Typer(
    cls=_Commands,
    help="Exact prices of discrete variance swaps, and a checked rebuild of Bernard and Cui.",
    epilog="""\b
Examples:
  varswap price sets.csv -o strikes.csv
  varswap value trade.yaml --fixings closes.csv
  varswap market chain.csv
  varswap reproduce paper""",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command(cls=PriceCommand, no_args_is_help=True)(price)
app.command(no_args_is_help=True)(value)
app.command(no_args_is_help=True)(market)
app.command(context_settings={"ignore_unknown_options": True})(reproduce)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"varswap {version('varswap')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # pyarrow's own allocator reserves 1 GB of address space at its first use.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    # Imports make many objects that last. Searching them for garbage, as often as Python would and
    # again at exit, takes a sixth of a short command's time.
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    warnings.formatwarning = format_warning
    with one_line_errors():
        app(prog_name="varswap")
