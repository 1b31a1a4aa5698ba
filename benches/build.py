"""Build times of a fresh clone. `make bench` runs this on HEAD; ADVSEARCH_REVISION names another commit."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent

# A change to a problem's rules that alters their code, and no result.
EDITED = Path("src/problems/paging/rules.rs")
MARK = "-> Result<Num, String> {\n"
EDIT = "        std::hint::black_box(());\n"


def seconds(command: str) -> float:
    began = time.perf_counter()
    subprocess.run(command.split(), check=True, capture_output=True)
    return time.perf_counter() - began


def edit() -> None:
    before, mark, after = EDITED.read_text().rpartition(MARK)
    assert mark, f"{EDITED} has no line to edit"
    EDITED.write_text(before + mark + EDIT + after)


def until_first_result(command: str) -> float:
    began = time.perf_counter()
    with subprocess.Popen(command.split(), stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as cargo:
        assert cargo.stdout is not None
        times = [time.perf_counter() for line in cargo.stdout if line.endswith("... ok\n")]
    assert cargo.returncode == 0, f"{command} failed"
    return times[0] - began


def measure(clone: Path) -> None:
    subprocess.run(["git", "clone", "--quiet", CHECKOUT, clone], check=True)
    os.chdir(clone)
    subprocess.run(["git", "checkout", "--quiet", os.environ.get("ADVSEARCH_REVISION", "HEAD")], check=True)
    os.environ.pop("CARGO_TARGET_DIR", None)
    seconds("cargo fetch --locked")

    print("| Build | Seconds |\n|---|---|")
    print(f"| A clean install | {seconds('cargo install --locked --path . --root installed'):.0f} |", flush=True)
    size = Path("installed/bin/advsearch").stat().st_size
    edit()
    print(f"| The root package, for release | {seconds('cargo build --release --locked'):.0f} |", flush=True)
    print(f"| The tests, from nothing | {seconds('cargo test --locked --no-run'):.0f} |", flush=True)
    edit()
    # The filter picks tests that take no time. Every test program is built all the same.
    print(f"| From an edit to the first test result | {until_first_result('cargo test --locked bad_input'):.0f} |")
    print(f"\nThe binary has {size / 1e6:.0f} MB.")


if __name__ == "__main__" and "build" in (sys.argv[1:] or ["build"]):
    print("\n## build\n", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch, "advsearch"))
