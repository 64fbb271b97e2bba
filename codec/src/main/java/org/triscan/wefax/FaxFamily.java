package org.triscan.wefax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Clip;
import org.triscan.picture.Fit;
import org.triscan.picture.Rows;
import org.triscan.radio.Radio;
import org.triscan.signal.Emission;
import org.triscan.signal.Receiving;
import org.triscan.signal.Scanner;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;
import org.triscan.signal.Vis;
import org.triscan.sstv.ToneSequence;
import org.triscan.system.ModeFamily;
import org.triscan.system.Sending;
import org.triscan.system.Settings;

/** Sends and finds weather fax. */
public final class FaxFamily implements ModeFamily<FaxMode> {
  private static final double DEFAULT_RATE_HZ = 48_000;
  private static final double LEAST_RATE_HZ = 6000;
  private static final double LEVEL = 0.8;

  @Override
  public Class<FaxMode> type() {
    return FaxMode.class;
  }

  @Override
  public List<FaxMode> modes() {
    return FaxMode.ALL;
  }

  @Override
  public double usualSeconds(FaxMode mode) {
    return mode.seconds() + FaxMode.BLACK_SECONDS;
  }

  @Override
  public List<Scanner> scanners(
      Radio radio, Optional<FaxMode> only, Settings settings, Receiving receiving) {
    SignalFormat format = radio.wideband().format();
    return Radio.suitsSlowScan(format, only.isPresent())
            && format.rateHz() >= (format.complex() ? 0.5 : 0.9) * LEAST_RATE_HZ
        ? List.of(new FaxScanner(radio, only, receiving))
        : List.of();
  }

  @Override
  public FaxMode variant(FaxMode mode, Sending sending) {
    int speed =
        sending
            .settings()
            .get(FaxMode.Speed.class)
            .map(FaxMode.Speed::linesPerMinute)
            .orElse(mode.linesPerMinute());
    TriscanException.require(
        FaxMode.SPEEDS.contains(speed),
        "weather fax has 60, 90, 120 or 240 lines a minute, not " + speed);
    TriscanException.require(
        sending.format(DEFAULT_RATE_HZ).rateHz() >= LEAST_RATE_HZ,
        "weather fax needs a sample rate of " + Text.hertz(LEAST_RATE_HZ) + " or more");
    return new FaxMode(mode.ioc(), speed, mode.height());
  }

  /** The picture fills the line and keeps its shape. */
  @Override
  public Emission send(FaxMode listed, Clip clip, Sending sending) {
    Rows source = clip.pictures().get().orElseThrow();
    int height =
        (int)
            Math.max(
                1,
                Math.rint(
                    listed.width() / source.pixelAspect() * source.height() / source.width()));
    FaxMode mode = new FaxMode(listed.ioc(), variant(listed, sending).linesPerMinute(), height);
    TriscanException.require(
        mode.seconds() <= FaxMode.LONGEST_SECONDS,
        "the picture is so tall that it would take over "
            + Text.number(FaxMode.LONGEST_SECONDS / 60, 0)
            + " minutes; turn it, or send it in parts");
    if (sending.header().textBytes() > 0) {
      sending.warnings().accept(mode.name() + " carries no header; its fields are left out");
    }
    float[][] luma =
        sending
            .lettered(Fit.STRETCH.apply(source, mode.width(), height), 1)
            .planes(mode.matrix())
            .get(0);
    float[] phasing = new float[(int) Math.round(2 / FaxMode.PULSE)];
    phasing[0] = 1;
    phasing[phasing.length - 1] = 1;
    List<ToneSequence> before = new ArrayList<>(List.of(keyed(mode.startHz())));
    before.addAll(
        Collections.nCopies(
            (int) Math.round(FaxMode.PHASING_SECONDS / mode.lineSeconds()),
            scan(phasing, mode.lineSeconds())));
    List<ToneSequence> after =
        List.of(keyed(FaxMode.STOP_HZ), scan(new float[1], FaxMode.BLACK_SECONDS));
    return new Emission(
        mode,
        ToneSequence.play(
            IntStream.range(-before.size(), height + after.size())
                .mapToObj(
                    y ->
                        y < 0
                            ? before.get(before.size() + y)
                            : y < height
                                ? scan(luma[y], mode.lineSeconds())
                                : after.get(y - height))
                .iterator(),
            sending.format(DEFAULT_RATE_HZ),
            LEVEL));
  }

  private static ToneSequence keyed(double hz) {
    float[] halves = new float[(int) (2 * hz * FaxMode.TONE_SECONDS)];
    for (int k = 0; k < halves.length; k += 2) {
      halves[k] = 1;
    }
    return scan(halves, FaxMode.TONE_SECONDS);
  }

  private static ToneSequence scan(float[] levels, double seconds) {
    return ToneSequence.of(
        IntStream.range(0, levels.length)
            .mapToObj(
                x ->
                    new Vis.Tone(
                        FaxMode.CENTRE_HZ
                            + FaxMode.SHIFT_HZ * (2 * Floats.clamp(levels[x], 0, 1) - 1),
                        seconds / levels.length))
            .toList());
  }
}
