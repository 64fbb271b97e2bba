package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.filter.Mixer;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Stats;
import org.triscan.formats.Input;
import org.triscan.formats.SignalReader;
import org.triscan.formats.SignalType;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;

/** Broadcast television against hacktv, an independent transmitter. */
@Tag("slow")
class HacktvTest {
  @TempDir static Path folder;

  private static Path hacktv(String mode, String options, int lines) throws IOException {
    Outside.needs("hacktv", "ffmpeg");
    Files.write(
        folder.resolve("bars.png"), PictureType.PNG.encode(TestPattern.BARS.draw(768, 576)));
    boolean european = lines == 625;
    Outside.sh(
        folder,
        "[ -f $1.mkv ] || ffmpeg -nostdin -v error -loop 1 -framerate $2 -i bars.png -frames:v 11 -vf scale=$3,setsar=1 -c:v ffv1 -pix_fmt bgr0 $1.mkv;"
            + " timeout -s KILL 30 hacktv -m $4 $5 -s $6 -t int16 -o file:- ffmpeg:$1.mkv 2>/dev/null | head -c $7 > signal.bin",
        lines,
        european ? "25" : "30000/1001",
        european ? "832:576" : "704:480",
        mode,
        options,
        rateHz(lines),
        4 * lines * (european ? 1024 : 858) * (mode.length() == 1 ? 4 : 2));
    return folder.resolve("signal.bin");
  }

  private static int rateHz(int lines) {
    return lines == 625 ? 16_000_000 : 13_500_000;
  }

  @ParameterizedTest
  @CsvSource({
    "pal, 625, pal",
    "secam, 625, secam",
    "ntsc, 525, ntsc",
    "i, 625, pal",
    "g, 625, pal",
    "l, 625, secam",
    "m, 525, ntsc"
  })
  void itsBarsDecodeWithOnlyTheRateGiven(String mode, int lines, String expected)
      throws IOException {
    for (String options : List.of("", "--filter -l 0.8")) {
      Run run =
          Run.ok(
              "decode -y --json --input-rate " + rateHz(lines),
              hacktv(mode, options, lines),
              "-o",
              folder.resolve("got.png"));
      assertThat(run.json().get("mode").asText()).isEqualTo(expected);
      Picture got = Outside.picture(folder.resolve("got.png"));
      for (int bar = 0; bar < 8; bar++) {
        int x = (int) ((bar + 0.5) * got.width() / 8);
        double[] colour =
            Stats.values(
                got.planes(),
                plane ->
                    IntStream.range(200, 240)
                        .mapToDouble(y -> Floats.mean(plane[y], x - 8, x + 8))
                        .average()
                        .orElseThrow());
        assertThat(colour)
            .as("%s %s bar %d", mode, options, bar)
            .containsExactly(TestPattern.bar(bar), within(0.03));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"pal, 625, 4433618.75", "ntsc, 525, 3579545.4545"})
  void ourBarsAgreeInLevelsTimingBurstAndSubcarrier(String mode, int lines, double subcarrierHz)
      throws IOException {
    Path file = hacktv(mode, "", lines);
    Block theirs =
        SignalReader.open(
                Input.of(new ByteArrayInputStream(Files.readAllBytes(file)), ""),
                new SignalReader.Hints(
                    Optional.of(SignalType.S16), OptionalDouble.of(rateHz(lines))))
            .samples()
            .readAll();
    Block ours =
        SignalReader.open(
                Input.of(
                    new ByteArrayInputStream(
                        Run.ok("encode --pattern bars -f wav -o - -m", mode).out()),
                    ""))
            .samples()
            .readAll();
    ours.scale(2);
    assertThat(measure(ours, lines, subcarrierHz))
        .containsExactly(measure(theirs, lines, subcarrierHz), within(0.012));
  }

  /**
   * Of line 100: the sync's level and edges (in tens of microseconds), the burst, and each bar's
   * luma, and chroma against the burst.
   */
  private static double[] measure(Block signal, int lines, double subcarrierHz) {
    double rateHz = rateHz(lines);
    double microsecond = rateHz / 1e6;
    int start = 100 * (lines == 625 ? 1024 : 858);
    BiFunction<Double, Double, Complex> tone =
        (at, hz) -> {
          Block part =
              signal.slice(start + (int) ((at - 0.9) * microsecond), (int) (1.8 * microsecond));
          Block z = Block.iq(part.re(), new float[part.length()]);
          Floats.multiply(z.re(), Spectrum.hann(z.length()), z.re(), z.length());
          Mixer.rotate(z, -hz / rateHz * (int) ((at - 0.9) * microsecond), -hz / rateHz);
          return new Complex(Floats.mean(z.re(), 0, z.length()), Floats.mean(z.im(), 0, z.length()))
              .times(2);
        };
    Complex burst = tone.apply(6.65, subcarrierHz);
    DoubleStream.Builder out =
        DoubleStream.builder().add(tone.apply(2.3, 0.0).re()).add(2 * burst.abs());
    for (int i = start - 20; i < start + 6 * microsecond - 8; i++) {
      if ((signal.re()[i] < -0.15) != (signal.re()[i + 1] < -0.15)
          && i < start + 5.1 * microsecond) {
        out.add((i - start) / microsecond / 10);
      }
    }
    for (int bar = 0; bar < 8; bar++) {
      double at = (lines == 625 ? 10.4 : 9.2) + 6.55 * (bar + 0.5);
      Complex chroma = tone.apply(at, subcarrierHz).times(Complex.unit(-burst.turns()));
      out.add(tone.apply(at, 0.0).re()).add(chroma.re()).add(Math.abs(chroma.im()));
    }
    return out.build().toArray();
  }
}
