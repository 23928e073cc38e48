"""Defines the command `fairseats batch`."""

from functools import partial
from itertools import count
from typing import Any

import click

from fairseats.basics.files import require_file_names, require_room, require_writable, write_text
from fairseats.basics.notices import notice
from fairseats.checking.request import Options
from fairseats.cli import options
from fairseats.cli.console import EXIT_CODES, ExitCode, say, show_json, show_table, warn, working
from fairseats.cli.verdicts import Destination
from fairseats.inputs.outcomes import read_lottery
from fairseats.parallel.results import Row
from fairseats.parallel.runner import validate_cluster


@click.command("batch")
@click.argument("paths", metavar="FILE_OR_FOLDER…", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    "results_path",
    metavar="RESULTS.jsonl",
    required=True,
    help="Keep a line for each file here, and resume from it.",
)
@options.checking
@click.option(
    "--axioms", metavar="NAME,…", multiple=True, help="Also judge these axioms, such as jr,ejr+."
)
@click.option("--certificate", metavar="FOLDER", help="Save each certificate in this folder.")
@click.option("--html", metavar="FOLDER", help="Save each report page in this folder.")
@click.option("--csv", "csv_path", metavar="OUT", help="Also save the results for a spreadsheet.")
@options.cluster
@options.as_json
def command(
    paths: tuple[str, ...],
    results_path: str,
    lottery_path: str | None,
    axioms: tuple[str, ...],
    csv_path: str | None,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
    **given: Any,
) -> int:
    """Check every election in these files and folders.

    Results are saved as they finish, and running the command again resumes. The time limit
    applies to each file. The exit code is the highest among the files.
    """
    from fairseats.batch.discovery import find_elections
    from fairseats.batch.run import OutputFolders, run_batch
    from fairseats.batch.settings import Settings
    from fairseats.batch.spreadsheet import to_csv

    validate_cluster(workers, scheduler)
    folders = {kind: path for kind in ("certificate", "html") if (path := given.pop(kind))}
    costs = Options(costs=given["costs"], utility=given["utility"]).uses_budget
    settings = Settings(
        lottery=None if lottery_path is None else read_lottery(lottery_path, may_be_empty=costs),
        axioms=_axiom_names(axioms),
        **given,
    )
    outputs = OutputFolders(folders, partial(_verify_command, settings.reading))
    files = find_elections(
        paths, ignored=filter(None, [results_path, lottery_path, settings.weights])
    )
    require_file_names([results_path, csv_path], inputs=[*files, lottery_path, settings.weights])
    require_writable([csv_path])  # The results are appended, so their folder may be read-only.
    for folder in folders.values():
        require_room(folder)
    if results_path.lower().endswith((".csv", ".tsv", ".xlsx")):
        notice(f"{results_path} gets lines of JSON, despite its name: for a spreadsheet, add --csv")
    with working(f"checking {len(files):,} files") as deadline:
        finished = count(1)

        def on_row(row: Row) -> None:
            deadline.report(f"{next(finished):,} done")
            if "error" in row:
                warn(f"error: {row['error']}")

        rows = run_batch(
            files,
            settings,
            results_path,
            outputs,
            workers=workers,
            scheduler=scheduler,
            on_row=on_row,
        )
    if csv_path is not None:
        write_text(csv_path, to_csv(rows, settings.axioms))
    _show(rows, settings.axioms, results_path, as_json)
    return max(map(_exit_code, rows))


def _axiom_names(given: tuple[str, ...]) -> tuple[str, ...]:
    from fairseats.axiom_checks.request import axiom_names

    return axiom_names(given) if given else ()


def _verify_command(reading: dict[str, Any], file: str, certificate: str) -> str | None:
    return Destination(file, reading, certificate_path=certificate).verify_command()


def _show(rows: list[Row], axioms: tuple[str, ...], results_path: str, as_json: bool) -> None:
    from fairseats.reports import batch_summary

    for text in batch_summary.grouped_notices(rows):
        notice(text)
    if as_json:
        for row in rows:
            show_json(row)
    else:
        show_table(batch_summary.headings(axioms), batch_summary.table_rows(rows, axioms))
        say("", *batch_summary.remarks(rows, axioms))
        say(f"{batch_summary.totals(rows)} The results are in {results_path}.")


def _exit_code(row: Row) -> ExitCode:
    if "verdict" in row:
        return max(EXIT_CODES[part["verdict"]] for part in [row, *row.get("axioms", {}).values()])
    return ExitCode.INTERNAL_ERROR if row.get("internal") else ExitCode.BAD_INPUT
