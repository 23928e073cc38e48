"""Where `batch` and `hunt` run. The names are keyword arguments of `parallel.runner.running`."""

from collections.abc import Callable
from typing import Any

import click

from fairseats.cli.options import together

cluster: Callable[[Callable[..., Any]], Callable[..., Any]] = together(
    click.option(
        "--workers",
        type=click.IntRange(min=1),
        metavar="N",
        help="Use N processes on this machine (needs Dask).",
    ),
    click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Use a running Dask cluster on a trusted network, such as tcp://HOST:8786.",
    ),
)
