package org.triscan.fastfax.receive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.dsp.Block;
import org.triscan.dsp.Workers;
import org.triscan.fastfax.FastFax;
import org.triscan.fastfax.FastFaxOptions;
import org.triscan.fastfax.HeaderParameters;
import org.triscan.fastfax.Sideband;
import org.triscan.fastfax.receive.acquire.HeaderReader;
import org.triscan.fastfax.receive.path.Envelope;
import org.triscan.fastfax.receive.path.Equalized;
import org.triscan.fastfax.receive.path.Quality;
import org.triscan.fastfax.receive.path.SyncError;
import org.triscan.fastfax.receive.read.Assembler;
import org.triscan.fastfax.receive.read.Bars;
import org.triscan.fastfax.receive.read.Detector;
import org.triscan.picture.Picture;
import org.triscan.signal.Details;
import org.triscan.signal.Header;
import org.triscan.signal.Measurements;
import org.triscan.signal.PathProfile;
import org.triscan.signal.Reception;

/**
 * A transmission on its transmitter's clock, ready to be read.
 *
 * @param equalized what the equalizer made of it, if its path was not flat
 */
record Readout(
    FastFax format,
    HeaderReader.Result header,
    Placement placement,
    Envelope envelope,
    PathProfile path,
    Optional<Equalized> equalized) {
  /** An error that repeats in the syncs with this power leaves a picture of about 25 dB. */
  private static final double SMEARING = 0.008;

  private static final double DROWNING = 0.07;

  /** With one sideband, fading rays can leave this much in the syncs of a good picture. */
  private static final double LOOSE_SYNCS = 0.26;

  /**
   * Where the transmission lay.
   *
   * @param zeroSeconds when the schedule's cycle 0 came
   * @param rows how many came
   */
  record Placement(
      double startSeconds,
      double zeroSeconds,
      double endSeconds,
      double pilotHz,
      double carrierHz,
      long rows,
      boolean complete) {}

  /** A reception, with how good each cycle of it was. */
  record Read(Reception reception, Quality quality) {}

  Read read(FastFaxOptions options, boolean denoise, Workers workers) {
    Detector detector = new Detector(envelope, options);
    Block detected = detector.detect();
    Quality quality =
        equalized.isPresent()
            ? equalized.get().quality(detector.noiseGain())
            : Quality.of(envelope, detected);
    Bars bars = Bars.measure(format, detected.im(), quality);
    Picture picture =
        new Assembler(format, detector, detected.im(), quality, denoise).picture(bars, workers);
    Meter meter = new Meter(envelope, quality, detector.noiseGain());
    Measurements measured =
        meter.measure(
            placement,
            bars,
            equalized.map(Equalized::snrDb).orElseGet(meter::snrDb),
            equalized.isEmpty());
    Header parameters =
        announced() ? header.parameters().orElseThrow() : HeaderParameters.measured(format);
    Reception reception =
        new Reception(
            format,
            picture.turned(format.portrait() ? -1 : 0),
            parameters.with(header.text().orElse(Header.EMPTY)),
            placement.complete(),
            quality.dropouts(envelope),
            measured,
            warnings(),
            header.received().isPresent() ? List.of("data header") : List.of(),
            Details.NONE
                .withConfidence(1 / (1 + SyncError.of(envelope).power()))
                .with(path)
                .with(
                    announced()
                        ? Details.Parameters.READ
                        : header.sent() ? Details.Parameters.LOST : Details.Parameters.NOT_SENT));
    return new Read(reception, quality);
  }

  /** Whether echoes are left that put the picture under about 17 dB, with its colours wrong. */
  boolean isDrowned() {
    return echoes() > DROWNING;
  }

  private double echoes() {
    SyncError error = SyncError.of(envelope);
    boolean looseSyncs =
        format.sideband() != Sideband.DSB && equalized.filter(Equalized::fades).isPresent();
    return error.patterned() ? error.repeating() - (looseSyncs ? LOOSE_SYNCS : 0) : 0;
  }

  boolean announced() {
    return header.format().filter(format::equals).isPresent();
  }

  private List<String> warnings() {
    List<String> out = new ArrayList<>();
    if (!placement.complete()) {
      out.add(
          "the transmission is cut short: "
              + Math.min(placement.rows(), format.height())
              + " of "
              + format.height()
              + " rows came, and the rest are filled in");
    }
    if (echoes() > SMEARING) {
      out.add("echoes that could not be undone smear the picture");
    }
    if (header.received().isEmpty()) {
      if (header.sent()) {
        out.add("a data header was sent and lost, so the geometry is measured from the syncs");
      }
      return out;
    }
    if (!announced()) {
      out.add(
          header
                  .parameters()
                  .flatMap(HeaderParameters::problem)
                  .map(why -> "the data header cannot be followed (" + why + ")")
                  .orElse("the data header's parameters are damaged or unusable")
              + ", so the geometry is measured from the syncs");
    }
    if (header.text().isEmpty()) {
      out.add("the data header's text failed its CRC and is left out");
    }
    return out;
  }
}
