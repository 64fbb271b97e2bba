package org.triscan.tv.vbi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.Signals;
import org.triscan.Waves;
import org.triscan.dsp.Block;
import org.triscan.dsp.math.Curve;
import org.triscan.dsp.math.Stats;
import org.triscan.tv.TvModes;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.sound.Timed;

/** Against the byte codes that CEA-608 gives. */
class CaptionsTest {
  private static final double FRAME_HZ = 10;

  /** Each cue as "start-end text", in frames. */
  private static List<String> cues(IntStream bytes) {
    List<String> found = new ArrayList<>();
    CaptionDecoder decoder =
        new CaptionDecoder(
            cue ->
                found.add(
                    Math.round(cue.seconds() * FRAME_HZ)
                        + "-"
                        + Math.round((cue.seconds() + cue.milliseconds() / 1000.0) * FRAME_HZ)
                        + " "
                        + new String(cue.bytes(), StandardCharsets.UTF_8).replace('\n', '/')));
    int[] all = bytes.toArray();
    for (int frame = 0; frame < all.length; frame++) {
      decoder.take(all[frame], frame / FRAME_HZ);
    }
    decoder.finish(all.length / FRAME_HZ);
    return found;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "9420 9420 9470 9470 c849 942f 942f 8080 942c 942c|5-8 HI",
        "9425 9425 94ad 94ad c180 94ad 94ad c280 94ad 94ad 4380|4-5 A;5-8 A/B;8-11 B/C",
        "9429 9429 9470 9470 c180 c280 8080 942c|4-7 AB",
        "9420 9470 9137 9137 c180 9220 9220 dc80 942f|8-9 ♪Áé",
        "9420 9470 c180 1c20 1c70 c280 1c2f 942f|7-8 A",
        "9429 9470 c1c1 94a1 4180|2-5 A█",
        "94ab 94ab c1c1 942f|"
      })
  void eachStyleGivesItsCues(String hex, String wanted) {
    assertThat(
            String.join(
                ";",
                cues(Stream.of(hex.split(" ", -1)).mapToInt(pair -> Integer.parseInt(pair, 16)))))
        .isEqualTo(wanted == null ? "" : wanted);
  }

  private static Timed cue(double seconds, int milliseconds, String text) {
    return new Timed(
        Timed.Kind.CAPTION, seconds, milliseconds, 0, text.getBytes(StandardCharsets.UTF_8));
  }

  @Test
  void aScheduleShowsEachCueAtItsFrame() {
    List<String> warnings = new ArrayList<>();
    CaptionSchedule schedule =
        new CaptionSchedule(
            List.of(
                cue(5, 6000, "<i>Größe</i> ♪♪ & <3"),
                cue(11, 4000, "One two three four five six seven eight"),
                cue(25, 5000, "Ж"),
                cue(28, 2000, "too")),
            FRAME_HZ,
            warnings::add);
    assertThat(cues(LongStream.range(0, schedule.frames()).mapToInt(schedule::at)))
        .containsExactly(
            "50-110 Größe ♪♪ & <3",
            "110-150 One two three four five six/seven eight",
            "250-280 ?",
            "280-300 ?/too");
    assertThat(warnings).singleElement().asString().contains("'?'");
    assertThat(schedule.at(50)).isEqualTo(0x942F);
  }

  @Test
  void aCueThatCannotBeLoadedInTimeIsLateAndSaysSo() {
    List<String> warnings = new ArrayList<>();
    CaptionSchedule schedule =
        new CaptionSchedule(List.of(cue(0, 3000, "HI")), FRAME_HZ, warnings::add);
    assertThat(cues(LongStream.range(0, schedule.frames()).mapToInt(schedule::at)))
        .containsExactly("7-30 HI");
    assertThat(warnings).singleElement().asString().contains("0.7 s late");
  }

  @Test
  void line21HasTheStandardsTimes() {
    Raster raster = TvModes.NTSC.raster();
    float[] line = new float[raster.heldSamples()];
    Line21.draw(raster, 0x0180, line);
    DoubleUnaryOperator level =
        microseconds ->
            Curve.between(Stats.widen(line), Raster.MARGIN + raster.samples(microseconds));
    // The run-in's first rise, the start bit's, and the middles of the first, second and last bits.
    assertThat(DoubleStream.of(10.5, 25, 27.382, 30.36, 32.35, 60.15, 62).map(level).toArray())
        .containsExactly(new double[] {0.25, 0, 0.25, 0.5, 0, 0.5, 0}, within(0.02));
    assertThat(
            Line21.slice(
                raster, Signals.noisy(Block.real(line).slice(17, line.length), 0.08, 1).re()))
        .hasValue(0x0180);
    assertThat(
            Line21.slice(raster, Signals.noisy(Block.allocate(line.length, false), 0.08, 1).re()))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"1110, ANAMORPHIC_16_9", "0001, FULL_4_3", "1101, LETTERBOX_16_9", "1111,"})
  void theWidescreenFlagNeedsItsParity(String bits, Widescreen.Shape shape) {
    Raster raster = TvModes.PAL.raster();
    String elements =
        Long.toBinaryString(0x1F1C71C7L << 24 | 0x1E3C1F)
            + bits.replace("1", "a").replace("0", "000111").replace("a", "111000");
    float[] line =
        Waves.floats(
            raster.heldSamples(),
            i -> {
              int at = (int) Math.floor(((i - Raster.MARGIN) / 16.0 - 11.2) * 5);
              return at >= 0 && at < elements.length() && elements.charAt(at) == '1' ? 0.7 : 0;
            });
    assertThat(Widescreen.slice(raster, line)).isEqualTo(Optional.ofNullable(shape));
  }

  @Test
  void lettersOnALineThatWasLostShowAsBlocks() {
    Raster raster = TvModes.NTSC.raster();
    List<Timed> cues = new ArrayList<>();
    VerticalInterval interval = new VerticalInterval(raster, cues::add);
    // "10", a blank line, and "EE".
    int[] pairs = {0x31B0, -1, 0x4545};
    for (int frame = 0; frame < pairs.length; frame++) {
      float[] line = new float[raster.heldSamples()];
      if (pairs[frame] >= 0) {
        Line21.draw(raster, pairs[frame], line);
      }
      interval.take(line, Map.of(Line21.LINE, line), frame / 30.0);
    }
    interval.finish(1);
    assertThat(cues)
        .map(cue -> new String(cue.bytes(), StandardCharsets.UTF_8))
        .containsExactly("10██EE");
  }
}
