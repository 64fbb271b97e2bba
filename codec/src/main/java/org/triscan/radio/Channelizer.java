package org.triscan.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.Workers;
import org.triscan.dsp.filter.Fft;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.kernel.Kernels;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.stream.Cursor;
import org.triscan.dsp.stream.Recycler;
import org.triscan.dsp.stream.SharedTape;

/**
 * Cuts any number of bands out of an IQ recording, by overlap-save. Whichever band is read furthest
 * draws the recording on, and the others are filled as it goes, so stations that overlap in time
 * are all kept. Of a wide recording only the neighbourhoods of the bands are transformed.
 */
final class Channelizer {
  private static final int MARGINS = Outlet.MARGINS;
  private static final double WIDEST_BIN_HZ = 30;
  private static final int LARGEST_WINDOW = 1 << 17;

  /** Stations are looked for in stretches of about this length, each before it is cut. */
  private static final double STRETCH_SECONDS = 0.5;

  /**
   * A wide recording is surveyed in so many short looks a stretch, with bins no wider than this.
   */
  private static final int LOOKS = 8;

  private static final double SURVEY_BIN_HZ = 200;
  private static final int SHORTEST_LOOK = 1 << 14;

  /**
   * The least rate of a neighbourhood, which then holds the widest band; and how many of them cost
   * as much as the whole transform.
   */
  private static final double ZOOM_HZ = 140e3;

  private static final int MOST_ZOOMS = 10;

  /** A stretch, and time for television's scanner to claim its signal before any is transformed. */
  static final double LOOK_AHEAD_SECONDS = 1.2;

  private final Cursor recording;
  private final Workers workers;
  private final int size;
  private final int windows;
  private final Optional<ZoomFft> zoom;
  private final Recycler recycler = new Recycler();
  private final List<Outlet> outlets = new ArrayList<>();
  private final BiConsumer<Occupation, Block> surveyor;
  private long position;

  /**
   * The surveyor is shown each stretch's occupied bands and some of its samples, and may then open,
   * move or close outlets.
   */
  Channelizer(SharedTape recording, BiConsumer<Occupation, Block> surveyor, Workers workers) {
    this.workers = workers;
    this.surveyor = surveyor;
    size = Math.min(LARGEST_WINDOW, Fft.sizeFor(recording.rateHz() / WIDEST_BIN_HZ));
    windows = (int) Floats.clamp(STRETCH_SECONDS * recording.rateHz() / hop(), 1, 24);
    int factor = Integer.highestOneBit((int) (recording.rateHz() / ZOOM_HZ));
    zoom = factor < 4 ? Optional.empty() : Optional.of(new ZoomFft(size, factor));
    zoom.ifPresent(unused -> Kernels.preferVectors());
    this.recording =
        recording.cursor((double) size / MARGINS / recording.rateHz() + 1e-3, LOOK_AHEAD_SECONDS);
  }

  private int hop() {
    return size - 2 * size / MARGINS;
  }

  double binHz() {
    return recording.rateHz() / size;
  }

  /** How far the recording has been cut. */
  double seconds() {
    return position / recording.rateHz();
  }

  Outlet open(double centreHz, double leastRateHz) {
    Outlet outlet =
        new Outlet(
            this::advance,
            binHz(),
            Floats.clamp(Fft.sizeFor(leastRateHz / binHz()), 4 * MARGINS, size),
            size,
            seconds());
    outlet.centreHz = centreHz;
    outlets.add(outlet);
    return outlet;
  }

  void close(Outlet outlet) {
    outlet.close();
    outlets.remove(outlet);
  }

  /** Cuts one more stretch, and says whether the recording had one. */
  boolean advance() {
    int length = recording.available(position, windows * hop());
    if (length == 0) {
      return false;
    }
    int count = (length + hop() - 1) / hop();
    survey(count, length);
    List<Integer> centres = zoomCentres();
    List<CompletableFuture<List<ZoomFft.Slice>>> transforms = new ArrayList<>();
    for (int k = 0; k < count && !outlets.isEmpty(); k++) {
      Block window = read(position + (long) k * hop() - size / MARGINS, size);
      transforms.add(workers.submit(() -> transform(window, centres)));
    }
    for (int k = 0; k < transforms.size(); k++) {
      List<ZoomFft.Slice> slices = Workers.await(transforms.get(k));
      for (Outlet outlet : outlets) {
        outlet.take(
            slices.get(Math.max(0, covering(centres, outlet))),
            Math.min(1, (double) length / hop() - k));
      }
    }
    position += (long) count * hop();
    recording.moveTo(seconds());
    return true;
  }

  /**
   * Gives the outlets silence up to a time, in place of a signal that is known to hold no station.
   */
  void skipTo(double seconds) {
    for (; position + hop() <= seconds * recording.rateHz(); position += hop()) {
      outlets.forEach(Outlet::takeSilence);
    }
    recording.moveTo(seconds());
  }

  private Block read(long from, int count) {
    Block block = recycler.block(count, true);
    recording.read(from, block);
    return block;
  }

  private void survey(int count, int length) {
    int lookSize =
        Math.min(size, Math.max(SHORTEST_LOOK, Fft.sizeFor(recording.rateHz() / SURVEY_BIN_HZ)));
    int looks = lookSize == size && zoom.isEmpty() ? count : Math.min(LOOKS, length / lookSize + 1);
    double apart = lookSize == size && zoom.isEmpty() ? hop() : (double) length / looks;
    List<Block> samples =
        IntStream.range(0, looks)
            .mapToObj(k -> read(position + (long) (k * apart) - lookSize / MARGINS, lookSize))
            .toList();
    float[] power = new float[lookSize];
    workers
        .map(looks, k -> Spectrum.of(samples.get(k), recording.rateHz(), lookSize))
        .forEach(look -> Floats.addScaled(power, look.power(), 1, lookSize));
    surveyor.accept(
        new Occupation(new Spectrum(power, recording.rateHz()), looks), samples.get(looks - 1));
    samples.forEach(recycler::give);
  }

  /**
   * The middles of neighbourhoods that hold all the outlets; none, if the whole transform is as
   * cheap.
   */
  private List<Integer> zoomCentres() {
    List<Integer> centres = new ArrayList<>();
    for (Outlet outlet : outlets) {
      if (zoom.isPresent() && covering(centres, outlet) < 0) {
        centres.add(outlet.centreBin());
      }
    }
    return centres.size() <= MOST_ZOOMS
            && outlets.stream().allMatch(outlet -> covering(centres, outlet) >= 0)
        ? centres
        : List.of();
  }

  /** Which neighbourhood holds an outlet, or −1. */
  private int covering(List<Integer> centres, Outlet outlet) {
    return IntStream.range(0, centres.size())
        .filter(
            k -> zoom.orElseThrow().covers(centres.get(k), outlet.centreBin(), outlet.reachBins()))
        .findFirst()
        .orElse(-1);
  }

  private List<ZoomFft.Slice> transform(Block window, List<Integer> centres) {
    List<ZoomFft.Slice> slices =
        centres.isEmpty()
            ? List.of(ZoomFft.whole(window))
            : centres.stream().map(centre -> zoom.orElseThrow().of(window, centre)).toList();
    recycler.give(window);
    return slices;
  }
}
