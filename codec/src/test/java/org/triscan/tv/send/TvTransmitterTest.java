package org.triscan.tv.send;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Modes;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.Workers;
import org.triscan.tv.Tv;
import org.triscan.tv.TvMode;

class TvTransmitterTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "pal-fwvga",
        "secam-7mhz",
        "pal",
        "secam",
        "ntsc",
        "secam-iv",
        "pal-m",
        "pal-n",
        "ntsc-443",
        "pal-60"
      })
  void aStillsRepeatedFramesAreThoseThatWouldBeDrawn(String name) {
    TvMode mode = (TvMode) Modes.named(name);
    int frames = mode.sequenceFrames() + 1;
    int[] left = {frames};
    try (Workers workers = new Workers(2)) {
      TvTransmitter transmitter = new TvTransmitter(mode, workers);
      Block repeated =
          transmitter
              .send(
                  new Programme(
                      Programme.still(Tv.bars(mode), mode, () -> left[0]-- > 0),
                      false,
                      List.of(),
                      true,
                      Optional.empty()),
                  SignalFormat.real(transmitter.nativeRateHz()))
              .readAll();
      assertThat(Waves.worst(repeated, Tv.send(mode, Tv.bars(mode), frames, false), 0))
          .isLessThan(1e-5);
    }
  }
}
