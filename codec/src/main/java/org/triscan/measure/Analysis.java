package org.triscan.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.triscan.Decoder;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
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
  /** Reads a signal to its end. */
  public static Analysis of(SampleSource signal, Decoder decoder) {
    Survey survey = new Survey(signal.format());
    SampleSource watched = survey.watch(signal);
    List<Reception> first = new ArrayList<>();
    List<Reception> facts = new ArrayList<>();
    decoder
        .decode(watched)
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
    if (first.isEmpty() || first.get().details().stationHz().isPresent()) {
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
              out.add(
                  Reading.atMost(
                      "occupied bandwidth (99 %)",
                      "Hz", survey.occupied().widthHz(), band.widthHz()));
              out.add(
                  Reading.atMost(
                      "power outside the channel", "dB", survey.outsideDb(band), -maskDepthDb()));
            });
    out.add(Reading.atMost("clipped samples", "", (double) survey.clipped(), 0));
    return out;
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
