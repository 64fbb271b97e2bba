package org.triscan.tv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Decoder;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.Workers;
import org.triscan.dsp.stream.Recycler;
import org.triscan.signal.Reception;
import org.triscan.tv.color.PmDetector;
import org.triscan.tv.send.TvTransmitter;

class RecyclingTest {
  /** Noise makes each frame its own, so one that is overwritten too soon shows. */
  @ParameterizedTest
  @CsvSource({"FRAMES, false", "FIELDS, true"})
  void picturesAreTheSameWhetherTheyAreKeptOrGivenBack(TvOptions.Motion motion, boolean rf) {
    TvMode mode =
        TvModes.ALL.stream().filter(each -> each.name().equals("ntsc")).findFirst().orElseThrow();
    double rateHz = new TvTransmitter(mode, Workers.NONE).nativeRateHz();
    Block signal = Signals.noisy(Tv.send(mode, Tv.bars(mode), 14, rf), 0.01, 1);
    TvOptions options =
        new TvOptions(
            Separator.ADAPTIVE,
            PmDetector.PLL,
            false,
            true,
            motion,
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    List<Reception> kept =
        new Decoder().television(options).decode(SampleSource.of(rateHz, signal)).toList();

    Recycler recycler = new Recycler();
    Set<float[][]> planes = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Integer> hashes = new ArrayList<>();
    try (Workers workers = new Workers(2)) {
      new Decoder()
          .television(options)
          .workers(workers)
          .recycler(recycler)
          .decode(SampleSource.of(rateHz, signal))
          .forEachOrdered(
              got -> {
                hashes.add(hash(got));
                for (float[][] plane : got.picture().planes()) {
                  Arrays.stream(plane).forEach(row -> Arrays.fill(row, Float.NaN));
                  planes.add(plane);
                  recycler.give(plane);
                }
              });
    }
    assertThat(hashes)
        .hasSizeGreaterThan(12)
        .doesNotHaveDuplicates()
        .isEqualTo(kept.stream().map(RecyclingTest::hash).toList());
    assertThat(planes).hasSizeLessThan(3 * hashes.size());
  }

  private static int hash(Reception got) {
    return Arrays.deepHashCode(got.picture().planes().toArray());
  }
}
