package org.triscan.radio;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.stream.SharedTape;

class DownsamplerTest {
  @Property(seed = "1", tries = 40)
  void itKeepsTheLengthAtAnyRate(@ForAll @IntRange(min = 200_001, max = 500_000) int rateHz) {
    Downsampler downsampler =
        new Downsampler(new SharedTape(SampleSource.of(rateHz, Block.allocate(rateHz / 4, false))));
    assertThat(downsampler.output().cursor(1, 1).available(0, 96_000)).isBetween(47_999, 48_001);
  }
}
