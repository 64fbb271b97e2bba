package org.triscan.fastfax.receive;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.Baseband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.acquire.Lock;
import org.triscan.fastfax.receive.path.Equalized;
import org.triscan.fastfax.receive.path.PathFit;
import org.triscan.fastfax.receive.path.Placement;
import org.triscan.fastfax.receive.read.Readout;
import org.triscan.receive.Damage;
import org.triscan.receive.Verdicts;
import org.triscan.signal.Details;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.Receiving;
import org.triscan.signal.Reception;
import org.triscan.signal.Repair;
import org.triscan.signal.Warning;

/**
 * Makes a reception of the chosen fit: its picture, its header, its measurements and its verdict.
 */
record Report(Baseband baseband, Lock lock, FastFaxOptions options, Receiving receiving) {
  /**
   * A pattern of power p in the syncs goes with a squared error in a photograph of about the lesser
   * of 0.5·p and 0.025·√p.
   */
  private static final double WEAK_PATTERN_GAIN = 0.5;

  private static final double STRONG_PATTERN_GAIN = 0.025;

  /** The squared error for each unit of variance on Q that the denoiser cannot take for noise. */
  private static final double VIDEO_ERROR_GAIN = 0.05;

  /**
   * The noise may be this many times what changes from sync to sync, since an equalizer smooths the
   * syncs. Any more comes with the picture, and is no noise.
   */
  private static final double SMOOTHING = 4;

  /**
   * The usual channel's loss, as a share of a picture's detail, when a pilot cycle holds four
   * pixels.
   */
  private static final double BAND_LOSS = 0.012;

  /**
   * In SSB the picture itself leaks into the syncs through the sideband filter's edge, by up to
   * this error.
   */
  private static final double SSB_LEAK = 3e-4;

  /** A second ray this strong is an echo. Weaker ones also come of fitting other distortion. */
  private static final double ECHO_DB = -10;

  private static final Warning TONE =
      new Warning(
          Warning.Code.INTERFERENCE,
          "a steady tone patterns all the rows; let the receiver cancel tones, or cut it out with --notch");

  Reception reception(
      PathFit fit,
      HeaderReader.Result header,
      List<Warning> faults,
      Set<Repair> repairs,
      double confidence) {
    FastFax format = fit.format();
    Placement placement = fit.placement();
    Readout read = Readout.of(fit, options, receiving.denoise(), receiving.workers());
    Meter meter = new Meter(fit.envelope(), read.quality(), read.noiseGain());
    Measurements measured =
        meter
            .measure(
                placement,
                lock.exactPilot() ? lock.seconds() : Math.max(0, placement.startSeconds()),
                read.bars(),
                fit.equalized().map(Equalized::snrDb).orElseGet(meter::snrDb),
                fit.equalized().isEmpty())
            .shifted(baseband.carrierHz());
    boolean announced = header.format().filter(format::equals).isPresent();
    Header parameters =
        announced ? header.parameters().orElseThrow() : HeaderParameters.measured(format);
    Reception got =
        new Reception(
            format,
            read.picture().turned(format.portrait() ? -1 : 0),
            parameters.with(header.text().orElse(Header.EMPTY)),
            placement.complete(),
            read.quality().dropouts(fit.envelope()),
            measured,
            List.of(),
            header.received().isPresent() ? List.of("data header") : List.of(),
            Details.NONE
                .withScans(Optional.of(read.scans()))
                .withConfidence(confidence)
                .with(fit.profile())
                .with(
                    announced
                        ? Details.Parameters.READ
                        : header.sent() ? Details.Parameters.LOST : Details.Parameters.NOT_SENT));
    List<Warning> warnings = new ArrayList<>(faults);
    if (!placement.complete()) {
      warnings.add(Verdicts.incomplete(placement.rows(), format.height()));
    }
    headerFaults(header, announced)
        .forEach(fault -> warnings.add(new Warning(Warning.Code.DATA_DAMAGED, fault)));
    Set<Repair> made = EnumSet.noneOf(Repair.class);
    made.addAll(repairs);
    // A later repair may have taken an earlier one's place.
    Map.of(Repair.CLIPPING, Warning.Code.CLIPPING, Repair.GAIN, Warning.Code.GAIN)
        .forEach(
            (repair, code) -> {
              if (faults.stream().noneMatch(fault -> fault.code() == code)) {
                made.remove(repair);
              }
            });
    // The equalizer starts again from the baseband, and cancels the tones that it finds itself.
    fit.equalized()
        .ifPresent(
            found -> {
              made.remove(Repair.TONES);
              if (found.tonesCancelled()) {
                made.add(Repair.TONES);
              }
            });
    // Where one tone is most of what lies on I, it is no line of the picture's own.
    double tone = fit.tonePower() > read.quality().usualNoise() / 3 ? fit.tonePower() : 0;
    return Verdicts.judge(
        got, damage(fit, read, tone), made, warnings, tone > 0 ? TONE : cause(fit));
  }

  private static Damage damage(PathFit fit, Readout read, double tonePower) {
    double withPicture =
        Math.max(
            0,
            read.quality().usualNoise()
                - SMOOTHING
                    * (fit.syncError().power()
                        - (fit.equalized().isEmpty() ? fit.syncError().repeating() : 0))
                - tonePower);
    FastFax format = fit.format();
    double pixelsPerPeriod =
        format.width() * format.pilotHz() / format.lumaCycles() / format.video().zero();
    return new Damage(
        read.rowNoise(format),
        read.denoised(),
        Math.min(0.5, BAND_LOSS * StrictMath.pow(pixelsPerPeriod / 2, 4)),
        Math.max(
                0,
                Math.min(
                        WEAK_PATTERN_GAIN * fit.distortion(),
                        STRONG_PATTERN_GAIN * Math.sqrt(fit.distortion()))
                    + VIDEO_ERROR_GAIN * (tonePower + withPicture)
                    - (format.sideband() == Sideband.SSB ? SSB_LEAK : 0))
            + read.bars().pictureError(fit.equalized().isPresent()));
  }

  /** What to say if the distortion shows. The syncs of all the lines measure it together. */
  private static Warning cause(PathFit fit) {

    return fit.profile().rays().stream().filter(ray -> ray.levelDb() > ECHO_DB).count() > 1
        ? new Warning(
            Warning.Code.ECHOES,
            "echoes that could not be undone smear the rows throughout; record through a cable, or try another frequency or time")
        : Verdicts.UNEXPLAINED;
  }

  private static List<String> headerFaults(HeaderReader.Result header, boolean announced) {
    String measured = ", so the geometry is measured from the syncs";
    if (header.received().isEmpty()) {
      return header.sent() ? List.of("a data header was sent and lost" + measured) : List.of();
    }
    List<String> faults = new ArrayList<>();
    if (!announced) {
      faults.add(
          header
                  .parameters()
                  .flatMap(HeaderParameters::problem)
                  .map(why -> "the data header cannot be followed (" + why + ")")
                  .orElse("the data header's parameters are damaged or unusable")
              + measured);
    }
    if (header.text().isEmpty()) {
      faults.add("the data header's text failed its CRC and is left out");
    }
    return faults;
  }
}
