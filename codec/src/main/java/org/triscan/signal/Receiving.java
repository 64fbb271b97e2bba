package org.triscan.signal;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.picture.Picture;

/**
 * What every receiver is told.
 *
 * @param denoise whether to reduce noise, by as much as was measured
 * @param preview takes the picture so far, now and then, while a slow-scan one builds up
 * @param seen takes what looked like a picture and gave none
 * @param recycler where the planes of video come from
 * @param repairs those that may be made
 * @param log takes a line for each candidate, with its score
 * @param marks what the recording's file says is damaged
 */
public record Receiving(
    boolean denoise,
    Optional<Consumer<Picture>> preview,
    Consumer<Sign> seen,
    Workers workers,
    Recycler recycler,
    Set<Repair> repairs,
    Consumer<String> log,
    Marks marks) {
  public Receiving(
      boolean denoise,
      Optional<Consumer<Picture>> preview,
      Consumer<Sign> seen,
      Workers workers,
      Recycler recycler,
      Set<Repair> repairs,
      Consumer<String> log) {
    this(denoise, preview, seen, workers, recycler, repairs, log, new Marks());
  }
}
