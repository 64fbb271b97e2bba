#!/usr/bin/env python3
"""Times whole triscan commands beside their yardsticks in one run, and prints the table of docs/speed.md.
Its last column compares with the latest release.

Usage: bench/speed.py [PART...]   with parts from: iq scan slow video encode
Needs ffmpeg, sox, hacktv, git and numpy, and about 4 GB in the temporary folder, or in WORK, which is then kept.
"""
import os, pathlib, shutil, subprocess, sys, tempfile, time, wave
import numpy as np

ROOT = pathlib.Path(__file__).resolve().parent.parent
RELEASE = "d3c919e"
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


def row(job, ours, yardstick, ratio, gain):
    print(f"| {job} | {ours} | {yardstick} | {ratio:.2f} | {gain:.2f} |", flush=True)


def both(arguments, runs=RUNS):
    """The best figures of one command, and the release's wall time over its own."""
    ours = best(f'"$T" {arguments}', runs)
    return ours, best(f'"$R" {arguments}', runs)[0] / ours[0]


def release():
    if "R" not in os.environ:
        made("release", f"mkdir release; git -C '{ROOT}' archive {RELEASE} | tar x -C release; $R --version >/dev/null")


def photo():
    return made("photo.png", "ffmpeg -v error -f lavfi -i mandelbrot=s=720x480 -frames:v 1 photo.png")


def video(mode):
    return made(f"{mode}.y4m", f"ffmpeg -v error -f lavfi -i testsrc2=s={VIDEO[mode]} -t 20 -pix_fmt yuv420p {mode}.y4m")


def band(name, offsets_hz):
    """84 s of cu8 at 2.4 MS/s. Each narrow FM station has an amplitude of 10 in noise of deviation 12, and sends two pictures."""
    if not os.path.exists(name):
        made("audio.f32", f'"$T" encode -m robot36 -r 48k {photo()} -f f32 -o audio.f32')
        audio = np.zeros(84 * 48_000)
        picture = np.fromfile("audio.f32", "<f4")
        for start in (2, 44):
            audio[start * 48_000:start * 48_000 + len(picture)] = picture
        phase = 2 * np.pi * np.cumsum(audio) * 5000 / 48_000
        random = np.random.default_rng(1)
        with open(name, "wb") as out:
            for first in range(0, len(phase), 48_000):
                n = np.arange(2_400_000)
                station = np.exp(1j * np.interp(n / 50, np.arange(48_001), np.resize(phase[first:first + 48_001], 48_001))).astype("c8")
                carriers = np.tile(sum(np.exp(2j * np.pi * n[:2400] * hz / 2.4e6) for hz in offsets_hz).astype("c8"), 1000)
                samples = 127.5 + 10 * (station * carriers).view("f4") + 12 * random.standard_normal(2 * len(n), "f4")
                samples.round().clip(0, 255).astype("u1").tofile(out)
    return name


def iq():
    for job, name in [("one FM station", band("one_2400k.cu8", [300e3])),
                      ("five FM stations", band("five_2400k.cu8", [-800e3, -350e3, 300e3, 520e3, 900e3]))]:
        (wall, _, megabytes), gain = both(f"decode {name} -qy -o got.png")
        theirs = best(f"ffmpeg -v error -f u8 -ac 2 -ar 2400000 -i {name} -ar 48000 -f null -")[0]
        row(f"Decode 84 s of cu8 at 2.4 MS/s, {job}", f"{wall:.1f} s, {megabytes:.0f} MB", f"ffmpeg resampling it: {theirs:.1f} s", wall / theirs, gain)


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
    noise = made("noise.wav", "sox -R -n -r 48000 -b 16 noise.wav synth 1200 whitenoise vol 0.1")
    for job, name in [("music-like tones", music()), ("noise", noise)]:
        (wall, _, _), gain = both(f"decode {name} --json 2>/dev/null")
        row(f"Scan 20 minutes of {job}", f"{wall:.1f} s", "1200 s of signal", 1200 / wall, gain)


def slow():
    for mode, length, path in [("pd120", 127, "--room 0.4,3"), ("fastfax", 36, "--fading mid-moderate")]:
        clean = made(f"{mode}.wav", f'"$T" encode -m {mode} {photo()} -o {mode}.wav')
        hard = made(f"hard-{mode}.wav", f'"$T" channel -q {clean} {path} --snr 25 -o hard-{mode}.wav')
        for job, name, runs in [(f"Decode a clean {mode} file", clean, 3 * RUNS), (f"The same after `{path}`", hard, RUNS)]:
            (wall, _, _), gain = both(f"decode {name} -qy -o got.png", runs)
            row(job, f"{wall:.2f} s", f"{length} s of signal", length / wall, gain)


def moving():
    for job, mode, name, options in [("pal-fwvga", "pal-fwvga", "fwvga.wav", ""), ("pal, 8-bit AM at 20 MS/s", "pal", "am_20msps.cs8", "-r 20M")]:
        made(name, f'"$T" encode -m {mode} {options} {video(mode)} -o {name}')
        command = f"decode {name} -q -f y4m -o - >/dev/null"
        (wall, _, megabytes), gain = both(command)
        row(f"Decode moving {job}", f"{wall:.1f} s, {megabytes:.0f} MB", "20 s of video", 20 / wall, gain)
        fast, _, megabytes = best(f'"$T" {command} --preset fast')
        row("The same with `--preset fast`", f"{fast:.1f} s, {megabytes:.0f} MB", "20 s of video", 20 / fast, gain * wall / fast)


def encode():
    long = made("long.y4m", f'ffmpeg -v error -stream_loop 4 -i {video("pal-fwvga")} long.y4m')
    samples = 480 * 625 * 1024
    theirs = samples / best(f'hacktv -m pal -s 16000000 -t int16 -o file:- ffmpeg:{video("pal")} 2>/dev/null | head -c {2 * samples} >/dev/null', 1)[1] / 1e6
    for job, source in [("moving pal-fwvga", long), ("a still", f"{photo()} --frames 2400")]:
        (_, cpu, _), gain = both(f"encode -m pal-fwvga {source} -o - >/dev/null")
        ours = 2400 * 526 * 1005 / cpu / 1e6
        row(f"Encode 2400 frames of {job}", f"{ours:.0f} MS a CPU second", f"hacktv's `pal`: {theirs:.0f}", ours / theirs, gain)


if __name__ == "__main__":
    parts = {"iq": iq, "scan": scan, "slow": slow, "video": moving, "encode": encode}
    work = os.environ.get("WORK") or tempfile.mkdtemp()
    try:
        os.chdir(work)
        once('"$T" --version >/dev/null')
        release()
        print(f"| job | triscan | yardstick | ratio | times as fast as {RELEASE} |\n|---|---|---|---|---|")
        for name in sys.argv[1:] or parts:
            parts[name]()
    finally:
        if "WORK" not in os.environ:
            shutil.rmtree(work)
