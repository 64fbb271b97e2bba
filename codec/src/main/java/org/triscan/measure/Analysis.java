package org.triscan.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.triscan.Decoder;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Stats;
import org.triscan.signal.Marks;
import org.triscan.signal.Mode;
import org.triscan.signal.Occupancy;
import org.triscan.signal.Reading;
import org.triscan.signal.Reception;
import org.triscan.signal.Timeline;

/**
 * Everything that is known of a signal.
 *
 * @param first the first picture, whole; of the others only the facts are kept
 */
public record Analysis(Survey survey, Optional<Reception> first, List<Reception> pictures) {
  private static final double NOISE_MARGIN = 1.5;

  public static Analysis of(SampleSource signal, Decoder decoder) {
    return of(signal, new Marks(), decoder);
  }

  /** Reads a signal to its end. */
  public static Analysis of(SampleSource signal, Marks marks, Decoder decoder) {
    Survey survey = new Survey(signal.format());
    SampleSource watched = survey.watch(signal);
    List<Reception> first = new ArrayList<>();
    List<Reception> facts = new ArrayList<>();
    decoder
        .decode(watched, marks)
        .forEachOrdered(
            found -> {
              if (first.isEmpty()) {
                first.add(found);
              }
              facts.add(found.withoutPixels());
            });
    for (Block rest = watched.next(); rest.length() > 0; ) {
      rest = watched.next();
    }
    return new Analysis(survey, first.stream().findFirst(), facts);
  }

  /**
   * Where in the file the first picture's mode may have power. A sideband that is the wrong way up
   * is followed.
   */
  public Optional<Mode.Band> mask() {
    if (first.isEmpty()
        || first.get().details().stationHz().isPresent()
        || first.get().details().isFm()) {
      return Optional.empty();
    }
    Occupancy occupancy = first.get().mode().occupancy(survey.format().complex());
    Mode.Band band = occupancy.band();
    if (!occupancy.aboutCarrier()) {
      return Optional.of(band);
    }
    double carrierHz = first.get().measured().carrierHz();
    Mode.Band upright = new Mode.Band(carrierHz + band.lowHz(), carrierHz + band.highHz());
    Mode.Band inverted = new Mode.Band(carrierHz - band.highHz(), carrierHz - band.lowHz());
    return Optional.of(
        survey.outsideDb(inverted) < survey.outsideDb(upright) - 3 ? inverted : upright);
  }

  /** How far below the signal its mode keeps everything outside the mask. */
  public double maskDepthDb() {
    return first
        .map(found -> found.mode().occupancy(survey.format().complex()).maskDepthDb())
        .orElse(0.0);
  }

  /** The signal as a whole, against its mode. */
  public List<Reading> readings() {
    List<Reading> out = new ArrayList<>();
    mask()
        .ifPresent(
            band -> {
              // What the path's noise explains is allowed on top of the mask.
              double noise = noisePerBin(band);
              double outsideBins =
                  (survey.format().rateHz() / 2 - survey.lowestHz() - band.widthHz())
                      / survey.spectrum().binHz();
              double allowed =
                  Stats.powerRatio(-maskDepthDb())
                      + NOISE_MARGIN
                          * noise
                          * Math.max(0, outsideBins)
                          / (survey
                                  .spectrum()
                                  .powerBetween(
                                      Math.max(survey.lowestHz(), band.lowHz()), band.highHz())
                              + 1e-30);
              out.add(
                  Reading.atMost(
                      "occupied bandwidth (99 %)",
                      "Hz", survey.occupied(NOISE_MARGIN * noise).widthHz(), band.widthHz()));
              out.add(
                  Reading.atMost(
                      "power outside the channel",
                      "dB",
                      survey.outsideDb(band),
                      Stats.db(allowed)));
            });
    out.add(Reading.atMost("clipped samples", "", (double) survey.clipped(), 0));
    return out;
  }

  /** The floor of the spectrum outside a band, as far as the receiver found noise inside it too. */
  private double noisePerBin(Mode.Band band) {
    Spectrum spectrum = survey.spectrum();
    double topHz = survey.format().rateHz() / 2;
    double floor =
        topHz - band.highHz() > band.lowHz() - survey.lowestHz()
            ? spectrum.floor(band.highHz(), topHz)
            : spectrum.floor(survey.lowestHz(), band.lowHz());
    Reception found = first.orElseThrow();
    double heard =
        spectrum.powerBetween(survey.lowestHz(), topHz)
            / Stats.powerRatio(found.measured().snrDb())
            * spectrum.binHz()
            / found.mode().occupancy(survey.format().complex()).noiseHz();
    return Math.min(floor, 4 * heard);
  }

  /** The names of the measurements that fail. */
  public List<String> outsideSpec() {
    Stream<String> failed =
        Stream.concat(
                readings().stream(),
                pictures.stream().flatMap(found -> found.measured().readings().stream()))
            .filter(reading -> !reading.withinSpec())
            .map(Reading::name);
    Stream<String> damage =
        pictures.stream()
            .filter(found -> found.mode().isVideo() && !found.dropouts().isEmpty())
            .map(found -> "dropouts");
    return Stream.concat(first.isEmpty() ? Stream.of("no known mode") : damage, failed)
        .distinct()
        .toList();
  }

  /** What kind of signal it is, in users' words. */
  public String kind() {
    boolean complex = survey.format().complex();
    if (first.isEmpty()) {
      return complex ? "IQ or stereo" : "real";
    }
    if (first.get().mode().isVideo()) {
      return complex ? "RF" : "composite";
    }
    return !complex ? "audio" : survey.isStereo() ? "stereo audio" : "IQ";
  }

  /** The place in a picture's signal that lies at a time, if one does. */
  public Optional<Timeline.Place> place(double seconds) {
    return pictures.stream()
        .map(Reception::measured)
        .filter(
            measured -> seconds < measured.endSeconds() && seconds > measured.startSeconds() - 0.05)
        .findFirst()
        .map(measured -> measured.timeline().at(seconds));
  }
}
