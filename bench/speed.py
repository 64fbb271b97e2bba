#!/usr/bin/env python3
"""Times whole triscan commands beside their yardsticks in one run, and prints the table of docs/speed.md.

Usage: bench/speed.py [PART...]   with parts from: iq scan slow video encode
Needs ffmpeg, sox, hacktv, git and numpy, and about 4 GB in the temporary folder, or in WORK, which is then kept.
"""
import os, pathlib, shutil, subprocess, sys, tempfile, time, wave
import numpy as np

ROOT = pathlib.Path(__file__).resolve().parent.parent
RELEASE = "c5d87db"
RUNS = int(os.environ.get("RUNS", 3))
VIDEO = {"pal-fwvga": "854x480:r=24", "pal": "768x576:r=25"}


def once(command):
    """Wall seconds, CPU seconds and peak megabytes of a shell command, in which $T is triscan and $R the release."""
    start = time.perf_counter()
    process = subprocess.Popen(["bash", "-c", command], stdin=subprocess.DEVNULL,
                               env={"T": str(ROOT / "triscan"), "R": "release/triscan", **os.environ})
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 4):
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def best(command, runs=RUNS):
    return [min(column) for column in zip(*(once(command) for _ in range(runs)))]


def made(name, command):
    once(f"[ -e {name} ] || {{ {command}; }}")
    return name


def row(job, ours, yardstick, ratio, target):
    print(f"| {job} | {ours} | {yardstick} | {ratio:.2f} | {target} |", flush=True)


def release():
    if "R" not in os.environ:
        made("release", f"mkdir release; git -C '{ROOT}' archive {RELEASE} | tar x -C release; $R --version >/dev/null")


def photo():
    return made("photo.png", "ffmpeg -v error -f lavfi -i mandelbrot=s=720x480 -frames:v 1 photo.png")


def video(mode):
    return made(f"{mode}.y4m", f"ffmpeg -v error -f lavfi -i testsrc2=s={VIDEO[mode]} -t 20 -pix_fmt yuv420p {mode}.y4m")


def iq():
    name = "fm_2400k.cu8"
    if not os.path.exists(name):
        once(f'"$T" encode -m robot72 -r 48k {photo()} -f f32 -o audio.f32')
        phase = 2 * np.pi * np.cumsum(np.fromfile("audio.f32", "<f4").astype(float)) * 5000 / 48_000
        random = np.random.default_rng(1)
        with open(name, "wb") as out:
            for first in range(0, 50 * len(phase), 1 << 22):
                n = np.arange(first, min(first + (1 << 22), 50 * len(phase)))
                angle = np.interp(n / 50, np.arange(len(phase)), phase) + 2 * np.pi * n * 310e3 / 2.4e6
                (127.5 + 40 * np.stack([np.cos(angle), np.sin(angle)], 1) + random.normal(0, 8, (len(n), 2))).round().astype("u1").tofile(out)
    ours = best(f'"$T" decode {name} -qy -o got.png')[0]
    theirs = best(f"ffmpeg -v error -f u8 -ac 2 -ar 2400000 -i {name} -ar 48000 -f null -")[0]
    row("Decode 73 s of cu8 at 2.4 MS/s, one FM station", f"{ours:.1f} s", f"ffmpeg resampling it: {theirs:.1f} s", ours / theirs, "≤ 1")


def music():
    """Chords of decaying notes with harmonics, four to the second."""
    if not os.path.exists("music.wav"):
        random, t = np.random.default_rng(1), np.arange(12_000) / 48_000
        with wave.open("music.wav", "wb") as out:
            out.setparams((1, 2, 48_000, 0, "NONE", ""))
            for _ in range(4 * 1200):
                notes = 220 * 2 ** (random.integers(0, 36, 3) / 12)
                chord = sum(np.sin(2 * np.pi * k * hz * t) / k for hz in notes for k in (1, 2, 3)) * np.exp(-3 * t)
                out.writeframes((4000 * chord + random.normal(0, 30, len(t))).astype("<i2").tobytes())
    return "music.wav"


def scan():
    release()
    noise = lambda seconds: made(f"noise{seconds}.wav", f"sox -R -n -r 48000 -b 16 noise{seconds}.wav synth {seconds} whitenoise vol 0.1")
    seconds = lambda program, name: best(f'"${program}" decode {name} --json 2>/dev/null')[0]
    tones, plain = seconds("T", music()), seconds("T", noise(1200))
    row("Scan 20 minutes of music-like tones", f"{tones:.1f} s", f"as much noise: {plain:.1f} s", tones / plain, "≤ 2")
    ours, theirs = seconds("T", noise(3600)), seconds("R", noise(3600))
    row("Scan an hour of noise", f"{ours:.1f} s", f"release {RELEASE}: {theirs:.1f} s", ours / theirs, "≤ 0.5")


def slow():
    release()
    for mode, length, path in [("pd120", 127, "--room 0.4,3"), ("fastfax", 36, "--fading mid-moderate")]:
        clean = made(f"{mode}.wav", f'"$T" encode -m {mode} {photo()} -o {mode}.wav')
        ours, theirs = (best(f'"${program}" decode {clean} -qy -o got.png', 3 * RUNS)[0] for program in "TR")
        row(f"Decode a clean {mode} file", f"{ours:.2f} s", f"release {RELEASE}: {theirs:.2f} s", ours / theirs, "≤ 1.15")
        hard = made(f"hard-{mode}.wav", f'"$T" channel -q {clean} {path} --snr 25 -o hard-{mode}.wav')
        wall = best(f'"$T" decode {hard} -qy -o got.png')[0]
        row(f"The same after `{path}`", f"{wall:.1f} s", f"{length} s of signal", length / wall, "≥ 20")


def moving():
    for job, mode, name, options, target in [
        ("pal-fwvga", "pal-fwvga", "fwvga.wav", "", 3), ("pal, composite", "pal", "pal.wav", "", 2),
        ("pal, 8-bit AM at 20 MS/s", "pal", "am_20msps.cs8", "-r 20M", 1.5), ("pal, 8-bit FM at 20 MS/s", "pal", "fm_20msps.cs8", "--signal fm", 1.5),
    ]:
        made(name, f'"$T" encode -m {mode} {options} {video(mode)} -o {name}')
        wall, _, megabytes = best(f'"$T" decode {name} -q -f y4m -o - >/dev/null')
        row(f"Decode moving {job}", f"{wall:.1f} s, {megabytes:.0f} MB", "20 s of video", 20 / wall, f"≥ {target}")


def encode():
    long = made("long.y4m", f'ffmpeg -v error -stream_loop 4 -i {video("pal-fwvga")} long.y4m')
    ours = 2400 * 526 * 1005 / best(f'"$T" encode -m pal-fwvga {long} -o - >/dev/null')[1] / 1e6
    samples = 480 * 625 * 1024
    theirs = samples / best(f'hacktv -m pal -s 16000000 -t int16 -o file:- ffmpeg:{video("pal")} 2>/dev/null | head -c {2 * samples} >/dev/null', 1)[1] / 1e6
    row("Encode 2400 frames of pal-fwvga", f"{ours:.0f} MS a CPU second", f"hacktv's `pal`: {theirs:.0f}", ours / theirs, "≥ 3")


if __name__ == "__main__":
    parts = {"iq": iq, "scan": scan, "slow": slow, "video": moving, "encode": encode}
    work = os.environ.get("WORK") or tempfile.mkdtemp()
    try:
        os.chdir(work)
        once('"$T" --version >/dev/null')
        print("| job | triscan | yardstick | ratio | target |\n|---|---|---|---|---|")
        for name in sys.argv[1:] or parts:
            parts[name]()
    finally:
        if "WORK" not in os.environ:
            shutil.rmtree(work)
