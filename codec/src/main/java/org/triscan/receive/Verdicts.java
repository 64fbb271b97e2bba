package org.triscan.receive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.triscan.dsp.math.Stats;
import org.triscan.signal.Dropout;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Text;
import org.triscan.signal.Verdict;
import org.triscan.signal.Warning;

/** Turns what a fit leaves over into a verdict, in the same words for every system. */
public final class Verdicts {
  /**
   * A cause gets a warning once it adds this many times the error that steady noise leaves, which
   * is 3 dB, and shows: 38 dB or worse.
   */
  private static final double NOTABLE = 1;

  private static final double VISIBLE = 1.6e-4;

  /** Below this, little but shapes can be made out. */
  private static final double POOR_DB = 20;

  /** The warning for distortion whose cause was not measured. */
  public static final Warning UNEXPLAINED =
      new Warning(
          Warning.Code.DISTORTED,
          "the signal is further from its format than noise explains; 'triscan analyze' shows how");

  private Verdicts() {}

  /**
   * Adds the verdict to a reception.
   *
   * @param own the receiver's own warnings, such as that the picture is incomplete
   * @param cause the warning to give if the distortion is notable
   */
  public static Reception judge(
      Reception got, Damage damage, Set<Repair> repairs, List<Warning> own, Warning cause) {
    Damage.Errors errors = damage.errors(got.picture());
    DoublePredicate notable = error -> error > NOTABLE * errors.steady() && error > VISIBLE;
    List<Warning> warnings = new ArrayList<>(own);
    if (!got.dropouts().isEmpty()) {
      warnings.add(dropouts(got));
    }
    if (notable.test(errors.distortion() + errors.uneven())
        && errors.distortion() > errors.uneven()) {
      warnings.add(cause);
    } else if (notable.test(errors.distortion() + errors.uneven()) && got.dropouts().isEmpty()) {
      warnings.add(fade(damage.rowNoise()));
    } else if (-Stats.db(errors.steady() + errors.uneven()) < POOR_DB
        && got.measured().snrDb() < 20) {
      // Distortion inflates the measured noise, so where there is some, it is the likelier cause.
      warnings.add(
          errors.distortion() > errors.steady() / 4
              ? cause
              : new Warning(
                  Warning.Code.NOISY,
                  "noise takes much of the picture, at "
                      + Text.number(got.measured().snrDb(), 0)
                      + " dB SNR; only a stronger signal helps"));
    }
    // A recorder's fault that was measured explains what is left.
    if (own.stream()
        .anyMatch(
            known -> known.code() == Warning.Code.CLIPPING || known.code() == Warning.Code.GAIN)) {
      warnings.remove(UNEXPLAINED);
    }
    return got.judged(
        new Verdict(
            errors.qualityDb(),
            repairs,
            warnings.stream().distinct().toList(),
            got.mode().isVideo() ? List.of() : Arrays.stream(damage.rowNoise()).boxed().toList()));
  }

  public static Warning incomplete(long rowsThatCame, int height) {
    return new Warning(
        Warning.Code.INCOMPLETE,
        "the picture is cut short: "
            + Math.min(rowsThatCame, height)
            + " of "
            + height
            + " rows came, and the rest are filled in; record from before its start to after its end");
  }

  /** Takes the signal's peaks over the level at which they were cut. */
  public static Warning clipped(double drive) {
    return new Warning(
        Warning.Code.CLIPPING,
        "the recording is clipped, at about "
            + Text.number(drive, 1)
            + " times its full scale; turn the input down");
  }

  public static Warning pumped(double depthDb) {
    return new Warning(
        Warning.Code.GAIN,
        "the gain changes within lines throughout, by about "
            + Text.number(depthDb, 1)
            + " dB RMS; slow the receiver's or the recorder's AGC, or switch it off");
  }

  private static Warning dropouts(Reception got) {
    Dropout first = got.dropouts().get(0);
    return new Warning(
        Warning.Code.DROPOUTS,
        got.dropouts().size()
            + " dropout(s) filled in from the rows around, the first in rows "
            + first.firstRow()
            + " to "
            + first.lastRow()
            + "; the JSON report lists each");
  }

  private static Warning fade(double[] rowNoise) {
    double[] came =
        Arrays.stream(rowNoise).map(noise -> Double.isFinite(noise) ? noise : 0).toArray();
    int worst =
        IntStream.range(0, came.length)
            .boxed()
            .max(Comparator.comparingDouble(row -> came[row]))
            .orElse(0);
    return new Warning(
        Warning.Code.NOISY,
        "some rows are much noisier than the rest, most of all near row "
            + worst
            + "; another reception may have them clear");
  }
}
