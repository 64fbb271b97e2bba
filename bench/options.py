#!/usr/bin/env python3
"""What each of the launcher's settings earns: the time of some common jobs without it, over the time with it.

usage: bench/options.py FOLDER    where FOLDER is an unpacked archive
"""
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 7
JOBS = {
    "encode fastfax": "encode card.png -y -o out.wav",
    "decode fastfax": "decode fax.wav -y -o out.png",
    "decode pd120": "decode pd.wav -y -o out.png",
    "decode pal": "decode pal.wav -y -o out.y4m",
}


def seconds(home, job, work, variables):
    start = time.perf_counter()
    subprocess.run(["sh", home / "bin/triscan", *job.split()], cwd=work, env=os.environ | variables, check=True)
    return time.perf_counter() - start


def main():
    with tempfile.TemporaryDirectory() as work:
        home = Path(shutil.copytree(sys.argv[1], Path(work) / "home"))
        os.environ.update(XDG_CACHE_HOME=work, TRISCAN_CACHE="wait")
        shutil.copy(Path(__file__).parent.parent / "docs/img/card.png", work)
        for job in ("-o fax.wav", "-m pd120 -o pd.wav", "-m pal --frames 25 -o pal.wav"):
            seconds(home, "encode card.png " + job, work, {})
        options = home / "lib/jvm.options"
        paragraphs = options.read_text().split("\n\n")
        ways = {"all": (paragraphs, {}), "the class archive": (paragraphs, {"TRISCAN_CACHE": "off"})}
        for left_out in paragraphs[2:]:
            name = next(line for line in left_out.splitlines() if line.startswith("-")).split()[0]
            ways[f"`{name}` …"] = ([other for other in paragraphs if other != left_out], {})
        times = {(way, job): [] for way in ways for job in JOBS}
        # The ways take turns, so that a busy moment of the machine falls on all alike.
        for _ in range(RUNS):
            for way, (kept, variables) in ways.items():
                options.write_text("\n\n".join(kept))
                for job, command in JOBS.items():
                    times[way, job].append(seconds(home, command, work, variables))
        print("| without | " + " | ".join(JOBS) + " |\n|---" + "|---" * len(JOBS) + "|")
        for way in list(ways)[1:]:
            ratios = [statistics.median(times[way, job]) / statistics.median(times["all", job]) for job in JOBS]
            print(f"| {way} | " + " | ".join(f"{100 * (ratio - 1):+.0f} %" for ratio in ratios) + " |")


main()
