#!/usr/bin/env python3
"""Measures the picture-quality tables of docs/ through the command line, as RGB PSNR in dB.

Usage: bench/quality.py PHOTO PART...   with parts from: snr compare equal paths television systems hanover
PHOTO is a path with {} in place of the size, such as photos/parrots-{}.png. A size that does not exist is scaled from
720x480. Needs numpy, Pillow and matplotlib. The part snr also draws docs/img/fastfax-snr.png.
T names another triscan to measure.
"""
import os, pathlib, subprocess, sys, tempfile
import numpy as np
from PIL import Image

ROOT = pathlib.Path(__file__).resolve().parent.parent


def triscan(*args):
    """Whether a picture or signal came out; only 'no signal found' is an expected failure."""
    status = subprocess.run([os.environ.get("T", ROOT / "triscan"), *map(str, args), "-y", "-q"], cwd=WORK, stderr=subprocess.DEVNULL).returncode
    if status not in (0, 4):
        sys.exit(f"failed: triscan {args}")
    return status == 0


def photo(size):
    given = pathlib.Path(sys.argv[1].format(size)).resolve()
    if given.exists():
        return given
    Image.open(photo("720x480")).resize(tuple(map(int, size.split("x"))), Image.LANCZOS).save(WORK / f"{size}.png")
    return WORK / f"{size}.png"


def psnr(signal, sent, *options):
    """The longest picture in the signal against the one sent, at the size of the one sent."""
    for old in WORK.glob("got*.png"):
        old.unlink()
    if not triscan("decode", signal, "-o", "got.png", *options):
        return float("nan")
    reference = Image.open(sent).convert("RGB")
    got = Image.open(max(WORK.glob("got*.png"), key=lambda path: path.stat().st_size)).convert("RGB")
    error = np.asarray(got.resize(reference.size, Image.LANCZOS), float) - np.asarray(reference, float)
    return 10 * np.log10(255**2 / np.mean(error**2))


def row(name, figures):
    print(f"| {name} | " + " | ".join("none" if np.isnan(figure) else f"{figure:.1f}" for figure in figures) + " |", flush=True)


def noisy(snr, *options):
    triscan("channel", "clean.wav", "-o", f"{snr}.wav", "--snr", snr, *options)
    return f"{snr}.wav"


def snr():
    import matplotlib.pyplot as plot

    sent, levels = photo("720x480"), [3, 10, 20, 30, 40]
    triscan("encode", sent, "-o", "clean.wav")
    signals = [noisy(level) for level in levels]
    plot.figure(figsize=(7, 4), layout="tight")
    for name, options in [("synchronous", []), ("synchronous, --no-denoise", ["--no-denoise"]), ("limiting", ["--detector", "limiting"])]:
        figures = [psnr(signal, sent, *options) for signal in signals]
        row(name, figures + [psnr("clean.wav", sent, *options)])
        plot.plot(levels, figures, marker="o", label=name)
    plot.xlabel("SNR in the 20 kHz channel (dB)"), plot.ylabel("RGB PSNR (dB)"), plot.grid(), plot.legend()
    plot.savefig(ROOT / "docs/img/fastfax-snr.png", dpi=100)


def compare():
    sent = photo("720x480")
    for mode in (["fastfax"], ["fastfax", "--clock", "4.8k"], ["martin1"], ["pd120"]):
        triscan("encode", sent, "--fit", "stretch", "-o", "clean.wav", "-m", *mode)
        row(" ".join(mode), [psnr(signal, sent) for signal in ["clean.wav"] + [noisy(level, "--bandwidth", 3000) for level in (30, 20, 10)]])


def equal():
    """Fast Fax in Scottie 1's time and channel, and Scottie 1, on a photograph of Scottie's size."""
    sent = photo("320x256")
    for mode in (["fastfax", "--clock", "6k", "--size", "400x312", "--fit", "stretch"], ["fastfax", "--clock", "4.8k", "--size", "320x252", "--fit", "stretch"], ["scottie1"]):
        triscan("encode", sent, "-r", "12k", "-o", "clean.wav", "-m", *mode)
        row(" ".join(mode), [psnr(signal, sent) for signal in ["clean.wav"] + [noisy(level, "--bandwidth", 3000) for level in (25, 15, 5)]])


def hanover():
    sheet = Image.new("RGB", (4 * 240, 144))
    for k, (mode, separator) in enumerate([(m, s) for m in ("pal", "pal-fwvga") for s in ("simple", "adaptive")]):
        triscan("encode", "--pattern", "bars", *(["--frames", 1] if separator == "simple" else []), "-o", "clean.wav", "-m", mode)
        triscan("channel", "clean.wav", "-o", "turned.wav", "--differential-phase", 30)
        triscan("decode", "turned.wav", "--separator", separator, "--no-denoise", "-o", "got.png")
        got = Image.open(WORK / "got.png")
        sheet.paste(got.crop((got.width * 3 // 8 - 39, 200, got.width * 3 // 8 + 39, 248)).resize((234, 144), Image.NEAREST), (240 * k, 0))
    sheet.save(ROOT / "docs/img/hanover.png")


def paths():
    for path in ["--snr 30", "--room 0.4,3 --snr 30", "--fading mid-moderate --snr 20", "--snr -6", "--snr -9"]:
        figures = []
        for mode, size in [("martin1", "320x256"), ("pd120", "640x496"), ("robot36", "320x240")]:
            triscan("encode", photo(size), "-r", "12k", "-o", "clean.wav", "-m", mode)
            seeds = []
            for seed in (1, 2, 3):
                triscan("channel", "clean.wav", "-o", "air.wav", "--seed", seed, *path.split())
                seeds.append(np.nan_to_num(psnr("air.wav", photo(size))))
            figures.append(np.median(seeds) or np.nan)
        row(f"`{path}`", figures)


def systems():
    for mode, size in [("pal", "768x576"), ("secam", "768x576"), ("secam-iv", "768x576"), ("secam-iv --no-chroma-gamma", "768x576"), ("secam-7mhz", "858x528"), ("pal-fwvga", "854x480")]:
        triscan("encode", photo(size), "-o", "clean.wav", "-m", *mode.split(), "--frames", 1)
        one = [psnr(signal, photo(size)) for signal in ["clean.wav", noisy(25)]]
        triscan("encode", photo(size), "-o", "clean.wav", "-m", *mode.split())
        triscan("channel", "clean.wav", "-o", "turned.wav", "--differential-phase", 30)
        row(f"`{mode}`", [psnr(signal, photo(size)) for signal in ["clean.wav", noisy(25), noisy(15), "turned.wav"]] + one)


def television():
    separators = ["adaptive", "frame", "spatial", "notch"]
    for mode, size, choices in [
        ("pal-fwvga", "854x480", [("separator", name) for name in separators + "one-line three-line diagonal diagonal-5 diagonal-frame diagonal-frame-5".split()]),
        ("secam-7mhz", "858x528", [("separator", name) for name in separators]
         + [("detector", name) for name in "pll-limited crystal crystal-limited discriminator discriminator-limited secant".split()]),
    ]:
        triscan("encode", photo(size), "-o", "clean.wav", "-m", mode)
        signals = ["clean.wav", noisy(25)]
        for option, name in choices:
            row(f"{mode} | `--{option} {name}`", [psnr(signal, photo(size), f"--{option}", name) for signal in signals])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        WORK = pathlib.Path(folder)
        for part in sys.argv[2:]:
            {"snr": snr, "compare": compare, "equal": equal, "hanover": hanover, "paths": paths, "television": television, "systems": systems}[part]()
