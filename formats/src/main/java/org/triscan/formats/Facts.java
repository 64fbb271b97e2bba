package org.triscan.formats;

import java.util.ArrayList;
import java.util.List;
import org.triscan.dsp.Internal;
import org.triscan.signal.Marks;

/**
 * What a recording's name, header or metadata say of it, beyond its samples.
 *
 * @param captures in order. A file of several parts adds to them as it is read
 * @param rateFromName whether only its name gives its sample rate
 * @param interlaced whether it is video whose fields are stated to be two instants
 * @param widescreen whether it is video that is to be shown at 16:9
 * @param marks its damage
 */
@Internal
public record Facts(
    List<Capture> captures,
    boolean rateFromName,
    boolean interlaced,
    boolean widescreen,
    Marks marks) {
  public static Facts of(List<Capture> captures) {
    return new Facts(new ArrayList<>(captures), false, false, false, new Marks());
  }

  /** What is known at a time of the recording. */
  public Capture at(double seconds) {
    return captures.stream()
        .takeWhile(capture -> capture.fromSeconds() <= seconds)
        .reduce(Capture.UNKNOWN, (earlier, next) -> next.after(earlier));
  }
}
