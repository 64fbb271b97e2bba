package org.triscan.signal;

import java.util.Optional;
import java.util.OptionalDouble;
import org.triscan.dsp.math.Floats;
import org.triscan.picture.Scans;

/**
 * What only some receptions have.
 *
 * @param video the video that the picture is a frame or a field of
 * @param station the station of an IQ recording whose audio this was; the other frequencies are
 *     then that audio's
 * @param confidence how sure it is that this is a picture of this mode, from 0 to 1
 * @param scans those of a slow-scan picture, as they came
 */
public record Details(
    Optional<Video> video,
    Optional<Station> station,
    Parameters parameters,
    Optional<PathProfile> path,
    double confidence,
    Verdict verdict,
    Optional<Scans> scans) {
  /** In interlaced video, the odd rows show a later instant than the even ones. */
  public record Video(double picturesPerSecond, boolean interlaced, boolean fm) {
    public static final Video SLIDES = new Video(1, false, false);
  }

  /** Where a station lay in the recording: its carrier, sent or not, and the middle of its band. */
  public record Station(double carrierHz, double middleHz) {}

  /** What became of the data header that states a signal's parameters. */
  public enum Parameters {
    READ,
    LOST,
    NOT_SENT
  }

  public static final Details NONE =
      new Details(
          Optional.empty(),
          Optional.empty(),
          Parameters.NOT_SENT,
          Optional.empty(),
          1,
          Verdict.NONE,
          Optional.empty());

  public Details inVideo(Video kind) {
    return new Details(Optional.of(kind), station, parameters, path, confidence, verdict, scans);
  }

  public boolean isFm() {
    return video.filter(Video::fm).isPresent();
  }

  public OptionalDouble stationHz() {
    return station.stream().mapToDouble(Station::carrierHz).findFirst();
  }

  public Details fromStation(Station source) {
    return new Details(video, Optional.of(source), parameters, path, confidence, verdict, scans);
  }

  public Details with(Parameters status) {
    return new Details(video, station, status, path, confidence, verdict, scans);
  }

  public Details with(PathProfile rays) {
    return new Details(video, station, parameters, Optional.of(rays), confidence, verdict, scans);
  }

  public Details withConfidence(double share) {
    return new Details(video, station, parameters, path, Floats.clamp(share, 0, 1), verdict, scans);
  }

  Details with(Verdict other) {
    return new Details(video, station, parameters, path, confidence, other, scans);
  }

  public Details withScans(Optional<Scans> other) {
    return new Details(video, station, parameters, path, confidence, verdict, other);
  }
}
