#!/usr/bin/env python3
"""Times whole triscan commands beside hacktv, sox and java in one run, and prints the ratios as a table.

Usage: bench/speed.py [PART...]   with parts from: encode decode slow start scaling
Needs ffmpeg, sox, hacktv and taskset, and about 3 GB in the temporary folder.
"""
import os, pathlib, shutil, subprocess, sys, tempfile, time

TRISCAN = str(pathlib.Path(__file__).resolve().parent.parent / "triscan")
RUNS = int(os.environ.get("RUNS", 3))
FRAMES = 240
TV = {"pal-fwvga": ("854x480", 526 * 1005), "secam-7mhz": ("858x528", 575 * 1522)}


def once(command):
    """Wall seconds, CPU seconds and peak megabytes of a shell command."""
    start = time.perf_counter()
    process = subprocess.Popen(["bash", "-c", command], stdin=subprocess.DEVNULL, env={**os.environ, "T": TRISCAN})
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def best(command, runs=RUNS):
    return [min(column) for column in zip(*(once(command) for _ in range(runs)))]


def row(job, ours, theirs, ratio, target):
    print(f"| {job} | {ours} | {theirs} | {ratio:.2f} | {target} |", flush=True)


def video(mode):
    once(f'[ -f {mode}.y4m ] || ffmpeg -v error -f lavfi -i testsrc2=s={TV[mode][0]}:r=24 -frames:v {FRAMES} -pix_fmt yuv420p {mode}.y4m')
    return f"{mode}.y4m"


def signal(mode):
    once(f'[ -f {mode}.wav ] || "$T" encode -m {mode} {video(mode)} -o {mode}.wav')
    return f"{mode}.wav"


def long_video(mode):
    once(f'[ -f long-{mode}.y4m ] || ffmpeg -v error -stream_loop 9 -i {video(mode)} long-{mode}.y4m')
    return f"long-{mode}.y4m"


def pd120():
    once('[ -f pd120.wav ] || { ffmpeg -v error -f lavfi -i mandelbrot=s=720x480 -frames:v 1 photo.png; "$T" encode -m pd120 photo.png -o pd120.wav;'
         ' mkdir batch; for i in $(seq 40); do ln pd120.wav batch/$i.wav; done; }')
    return "pd120.wav"


def encode():
    once(f'ffmpeg -v error -f lavfi -i testsrc2=s=832x576:r=25 -frames:v {FRAMES + 10} -pix_fmt yuv420p hacktv.y4m')
    samples = FRAMES * 625 * 1024
    for mode, kind, peer, size, target in [("pal-fwvga", "composite", "pal", 2, 2), ("secam-7mhz", "composite", "secam", 2, 5), ("pal-fwvga", "rf", "i --filter", 4, 4)]:
        ours = FRAMES * TV[mode][1] / best(f'"$T" encode -m {mode} --signal {kind} {video(mode)} -f wav -o - >/dev/null')[1] / 1e6
        theirs = samples / best(f'hacktv -m {peer} -s 16000000 -t int16 -o file:- ffmpeg:hacktv.y4m 2>/dev/null | head -c {samples * size} >/dev/null', 1)[1] / 1e6
        row(f"encode {mode} {kind}", f"{ours:.0f} MS a CPU second", f"hacktv `{peer}`: {theirs:.1f}", ours / theirs, f"≥ {target}")
        if mode == "pal-fwvga":
            ours = 10 * FRAMES * TV[mode][1] / best(f'"$T" encode -m {mode} --signal {kind} {long_video(mode)} -f wav -o - >/dev/null')[1] / 1e6
            row(f"the same, {10 * FRAMES} frames", f"{ours:.0f} MS a CPU second", f"hacktv `{peer}`: {theirs:.1f}", ours / theirs, "")
            os.remove(long_video(mode))


def decode():
    for mode in TV:
        wall = best(f'"$T" decode {signal(mode)} -f y4m -o - >/dev/null')[0]
        row(f"decode {mode}", f"{wall:.1f} s", "10 s of video", 10 / wall, "≥ 1")


def slow():
    sox = best(f"sox {pd120()} -n rate -v 192000")[0]
    one = best('"$T" decode pd120.wav -y -o got.png', 2 * RUNS)[0]
    row("decode one PD120 file", f"{one:.2f} s", f"sox: {sox:.2f} s", one / sox, "≤ 2")
    each = best('"$T" decode batch -y -o got/')[0] / 40
    row("decode 40 PD120 files, each", f"{each:.3f} s", f"sox: {sox:.2f} s", each / sox, "≤ 0.4")
    for job, command in [("encode", '"$T" encode photo.png -y -o fax.wav'), ("decode", '"$T" decode fax.wav -y -o got.png')]:
        wall = best(command, 2 * RUNS)[0]
        row(f"{job} one Fast Fax picture", f"{wall:.2f} s", f"one PD120 file: {one:.2f} s", wall / one, "≤ 1")


def start():
    ours, java = best('"$T" --version >/dev/null', 20)[0], best("java -version 2>/dev/null", 20)[0]
    row("`--version`", f"{1000 * ours:.0f} ms", f"`java -version`: {1000 * java:.0f} ms", ours / java, "≤ 5")


def scaling():
    pd120()
    for job, command in [("decode video", f'decode {signal("secam-7mhz")} -f y4m -o - >/dev/null'), ("encode RF video", f'encode -m pal-fwvga --signal rf {video("pal-fwvga")} -f wav -o - >/dev/null'),
                         ("decode a batch", "decode batch -y -o got/")]:
        one, two = (best(f'"$T" {command} -j {threads}')[0] for threads in (1, 2))
        row(f"{job}, two threads", f"{two:.1f} s", f"one thread: {one:.1f} s", one / two, "≥ 1.7")
        confined = best(f'taskset -c {min(os.sched_getaffinity(0))} "$T" {command}')[0]
        row("the same, against one core", f"{two:.1f} s", f"one core: {confined:.1f} s", confined / two, "")
    short, long = (once(f'ffmpeg -v error -stream_loop {loops} -i {video("pal-fwvga")} -f yuv4mpegpipe - | "$T" encode -m pal-fwvga - -f wav -o - | "$T" decode - -f y4m -o - >/dev/null') for loops in (0, 9))
    row("ten times the video: time", f"{long[0]:.0f} s", f"{short[0]:.1f} s", long[0] / short[0], "≤ 11")
    row("ten times the video: memory", f"{long[2]:.0f} MB", f"{short[2]:.0f} MB", long[2] / short[2], "about 1")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (encode, decode, slow, start, scaling)}
    work = tempfile.mkdtemp()
    try:
        os.chdir(work)
        once('"$T" --version >/dev/null')
        print("| job | triscan | against | ratio | target |\n|---|---|---|---|---|")
        for name in sys.argv[1:] or parts:
            parts[name]()
    finally:
        shutil.rmtree(work)
