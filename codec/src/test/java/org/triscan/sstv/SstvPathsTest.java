package org.triscan.sstv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.Signals;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.math.Trig;
import org.triscan.dsp.stream.SharedTape;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.radio.AudioChannel;
import org.triscan.radio.Demodulation;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Sign;
import org.triscan.sstv.receive.acquire.VisFinder;
import org.triscan.sstv.send.SstvExtras;

/** Faults that the channel cannot make. */
class SstvPathsTest {
  private static final Picture SCENE = Signals.scene(160, 120);

  private static Block send(String mode, double rateHz, boolean iq) {
    return new Encoder(mode).rate(rateHz).iq(iq).fit(Fit.STRETCH).encode(SCENE).readAll();
  }

  @Test
  void stationsThatOverlapInTimeAllComeOutWithTheirFrequencies() {
    Block band = Block.allocate(96_000 * 16, true);
    Block audio = send("bw8", 96_000, false);
    double turns = 0;
    for (int i = 0; i < audio.length(); i++) {
      turns += (-30_000 + 4000 * audio.re()[i]) / 96_000;
      Complex.unit(turns).times(0.3).store(band, i + 96_000);
    }
    for (int hz : new int[] {10_000, 13_000}) {
      Block upper = send("bw12", 96_000, true).slice(-8 * hz, band.length());
      Mixer.rotate(upper, 0, hz / 96_000.0);
      Blocks.addScaled(band, upper, 0.05f);
    }
    Signals.noisy(band, 0.005, 1);
    assertThat(
            new Decoder()
                .decode(SampleSource.of(96_000, band))
                .map(
                    got ->
                        got.mode().name()
                            + " "
                            + Math.round(got.details().stationHz().orElseThrow() / 100)))
        .containsExactlyInAnyOrder("bw8 -300", "bw12 100", "bw12 130");
    assertThat(new Decoder().tune(13_000).decode(SampleSource.of(96_000, band))).hasSize(1);
  }

  @Test
  void heldNotesAreNoVis() {
    // The bits of Martin 1, and then ones that a change of chord imitates.
    assertThat(visIn(2400, 0xAC)).hasValueSatisfying(vis -> assertThat(vis.word()).isEqualTo(0xAC));
    assertThat(visIn(0, 0xFF)).isEmpty();
    assertThat(visIn(1200, 0xAC)).isEmpty();
  }

  /** A leader, a start bit, a word and a stop bit, with a note held beside them. */
  private static Optional<VisFinder.Found> visIn(double besideHz, int word) {
    float[] audio = new float[16_000];
    for (int i = 0; i < 8000 + 2400; i++) {
      int slot = Math.floorDiv(i - 8000, 240);
      double hz =
          slot < 0 ? 1900 : slot % 9 == 0 ? 1200 : (word >> (slot - 1) & 1) == 1 ? 1100 : 1300;
      audio[i] = (float) (0.4 * (Trig.sin(i * hz / 8000) + Trig.sin(i * besideHz / 8000)));
    }
    AudioChannel heard =
        new AudioChannel(
            new SharedTape(SampleSource.of(8000, Block.real(audio))).cursor(0, 3),
            Demodulation.AUDIO,
            0);
    return VisFinder.clearest(heard.between(0, 2), 2);
  }

  @Test
  void twoMicrophonesAreNotIq() {
    Block left = send("bw8", 48_000, false);
    Block stereo = Block.iq(left.re(), left.slice(-19, left.length()).re());
    assertThat(new Decoder().decode(SampleSource.of(48_000, Signals.noisy(stereo, 0.01, 1))))
        .singleElement()
        .satisfies(got -> assertThat(got.extras()).isEmpty());
  }

  @Test
  void aPicturePlayedBackwardsIsNotGiven() {
    Block forwards = send("martin4", 8000, false);
    float[] backwards = new float[forwards.length() + 8000];
    for (int i = 0; i < forwards.length(); i++) {
      backwards[i] = forwards.re()[forwards.length() - 1 - i];
    }
    List<Sign> seen = new ArrayList<>();
    assertThat(new Decoder().seen(seen::add).decode(SampleSource.of(8000, Block.real(backwards))))
        .isEmpty();
    assertThat(seen).anyMatch(sign -> sign.what().contains("backwards"));
  }

  @Test
  void aStreamThatIsJoinedLateIsPreviewedBeforeItEnds() {
    Block whole = send("robot72", 8000, false);
    long[] read = {0};
    SampleSource late =
        SampleSource.of(8000, whole.slice(80_000, whole.length() - 80_000))
            .map(
                SignalFormat.real(8000),
                block -> {
                  read[0] += block.length();
                  return block;
                });
    List<Long> readAtEach = new ArrayList<>();
    assertThat(new Decoder().preview(picture -> readAtEach.add(read[0])).decode(late)).hasSize(1);
    assertThat(readAtEach.get(0)).isLessThan(8000 * 30);
  }

  @Test
  void voxAndMorseHaveTheirTones() {
    Block signal =
        new Encoder("bw8")
            .rate(8000)
            .classic(new SstvExtras(true, true))
            .header(Header.EMPTY.with(Field.CALL_SIGN, "A"))
            .encode(SCENE)
            .readAll();
    assertThat(Signals.tone(signal, 8000, 2300, 0.4, 0.5).abs()).isCloseTo(0.4, within(0.01));
    double start = signal.length() / 8000.0 - 8 * 0.06;
    assertThat(
            IntStream.range(0, 8)
                .mapToObj(
                    unit ->
                        Signals.tone(
                                        signal,
                                        8000,
                                        800,
                                        start + 0.06 * unit,
                                        start + 0.06 * (unit + 1))
                                    .abs()
                                > 0.2
                            ? "1"
                            : "0")
                .collect(Collectors.joining()))
        .isEqualTo("10111000");
  }
}
