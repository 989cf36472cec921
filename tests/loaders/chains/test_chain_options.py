"""Every way to read a chain takes the options that `Given` declares."""

import inspect
from dataclasses import fields

import pytest
import typer
from cases import ROOT

import varswap as vs
from varswap.cli import app
from varswap.cli.messages import as_flag
from varswap.errors import Option
from varswap.parameters.chain_options import Given
from varswap.pipeline.config.markets import MarketSet

DEFAULTS = {option.name: option.default for option in fields(Given)}


@pytest.mark.parametrize("function", [vs.read_market, vs.value_trade, vs.value_book])
def test_a_function_takes_and_describes_each_option(function):
    parameters = inspect.signature(function).parameters
    lines = inspect.getdoc(function).splitlines()
    described = {name for line in lines for name in line.partition(" : ")[0].split(", ")}
    for option in fields(Given):
        assert parameters[option.name].default is option.default
        assert parameters[option.name].annotation == option.type
        assert option.name in described


def test_read_market_takes_no_other_option():
    assert inspect.signature(vs.read_market).parameters.keys() == {"path_or_frame", *DEFAULTS}


@pytest.mark.parametrize("command", ["market", "value"])
def test_a_command_has_a_flag_for_each_option(command):
    options = typer.main.get_command(app).commands[command].params
    defaults = {flag: option.default for option in options for flag in option.opts}
    assert {name: defaults[as_flag(Option(name))] for name in DEFAULTS} == DEFAULTS


def test_a_parameter_set_has_a_documented_key_for_each_option():
    assert MarketSet(market="chain.csv").chain(ROOT).reading.model_dump() == DEFAULTS
    manual = (ROOT / "config/README.md").read_text(encoding="utf-8")
    assert [name for name in DEFAULTS if f"`{name}`" not in manual] == []
