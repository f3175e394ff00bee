# SPDX-License-Identifier: GPL-2.0-only
"""Repeats the experiments of a paper, draws its figures and judges its claims."""

import argparse
import shutil
import sys
from pathlib import Path

import dikaiakos
import families
import kangasharju
import laoutaris
import sidiropoulos
import wu
from study import LOG, Study, StudyError

STUDIES = {
    module.__name__: module
    for module in (sidiropoulos, laoutaris, wu, dikaiakos, kangasharju, families)
}
# The options that name public data, and how many files each study takes.
FILES = {
    "as-graph": (
        "an AS graph in place of the stand-in: one for sidiropoulos, several for kangasharju",
        {"sidiropoulos": 1, "kangasharju": sys.maxsize},
    ),
    "site": ("a real site graph for Figure 11 of sidiropoulos", {"sidiropoulos": sys.maxsize}),
    "log": ("a real access log for Figures 6 and 7 of laoutaris", {"laoutaris": 1}),
}


def title_of(name: str) -> str:
    return (STUDIES[name].__doc__ or name).splitlines()[0]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="utils/reproduce",
        description=__doc__,
        epilog="studies:\n" + "\n".join(f"  {name:14}{title_of(name)}" for name in STUDIES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("study", choices=STUDIES, metavar="STUDY")
    parser.add_argument(
        "--size",
        choices=("tiny", "quick", "full"),
        default="quick",
        help="quick (the default) has fewer and shorter runs than full; tiny is only for testing",
    )
    for option, (text, _) in FILES.items():
        parser.add_argument(
            f"--{option}", type=Path, action="append", default=[], metavar="FILE", help=text
        )
    parser.add_argument("--out", type=Path, metavar="DIR", help="by default results/STUDY-SIZE")
    parser.add_argument("--force", action="store_true", help="start afresh instead of resuming")
    parser.add_argument("-j", "--jobs", type=int, metavar="N", help="runs of a sweep at once")
    arguments = parser.parse_args()

    arguments.files = {option: getattr(arguments, option.replace("-", "_")) for option in FILES}
    for option, paths in arguments.files.items():
        most = FILES[option][1].get(arguments.study, 0)
        if len(paths) > most:
            parser.error(f"{arguments.study} takes {'only one' if most else 'no'} --{option}")
        for path in paths:
            if not path.is_file():
                parser.error(f"--{option}: {path} is not a file")
    if arguments.jobs is not None and arguments.jobs < 1:
        parser.error("--jobs must be at least 1")
    arguments.out = arguments.out or Path("results") / f"{arguments.study}-{arguments.size}"
    if arguments.out.exists() and not is_folder_for(arguments):
        parser.error(f"{arguments.out} holds something else; choose another folder with --out")
    return arguments


def heading_of(arguments: argparse.Namespace) -> str:
    return f"# The commands of {arguments.study} at size {arguments.size}\n"


def is_folder_for(arguments: argparse.Namespace) -> bool:
    log: Path = arguments.out / LOG
    if log.is_file():
        return log.read_text(errors="replace").startswith(heading_of(arguments))
    return bool(arguments.out.is_dir()) and not any(arguments.out.iterdir())


def main() -> int:
    arguments = parse_arguments()
    study = Study(arguments.out, arguments.size, arguments.files, arguments.jobs, arguments.force)
    if shutil.which("gnuplot") is None:
        study.draws = False
        study.note("gnuplot is not installed, so figures/ holds only the points, as CSV.")
    try:
        study.start(heading_of(arguments))
        STUDIES[arguments.study].run(study)
        print(study.conclude(title_of(arguments.study)))
    except (StudyError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return error.status if isinstance(error, StudyError) else 1
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes the sweeps.", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
