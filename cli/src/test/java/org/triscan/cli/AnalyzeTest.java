package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.triscan.Modes;
import org.triscan.cli.plots.Plots;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.math.Floats;
import org.triscan.dsp.math.Trig;
import org.triscan.formats.SignalWriter;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Mode;
import org.triscan.signal.Text;

class AnalyzeTest {
  @TempDir Path folder;

  private Path encode(String name, Picture picture, String options) throws IOException {
    Run.ok(
        "encode",
        Files.write(folder.resolve(name + ".png"), PictureType.PNG.encode(picture)),
        options,
        "-o",
        folder.resolve(name + ".wav"));
    return folder.resolve(name + ".wav");
  }

  @ParameterizedTest
  @CsvSource({
    "fastfax, '', 12000, 2, luma",
    "robot36, -r 11025, 1900, 1, luma",
    "pal-fwvga, '', 3171780, 2, active picture",
    "ntsc, --signal rf, 0, 1, active picture"
  })
  void ourSignalsMeetTheirSpecAndOneChangedRowIsNamed(
      String name, String options, double carrierHz, int field, String part) throws IOException {
    Mode mode = Modes.named(name);
    Picture picture = TestPattern.HUES.draw(mode.width(), mode.height());
    Path golden = encode("golden", picture, "-m " + name + " " + options);
    var report = Run.ok("analyze --json", golden).json();
    assertThat(report.get("mode").asText()).isEqualTo(name);
    assertThat(report.at("/pictures/0/carrierHz").asDouble()).isCloseTo(carrierHz, within(2.0));
    assertThat(report.findValuesAsText("withinSpec")).hasSizeGreaterThan(5).containsOnly("true");
    Run.ok(
        "analyze",
        encode("float", picture, "--sample-format f32 -m " + name + " " + options),
        "--against",
        golden);
    picture.planes().forEach(plane -> Floats.affine(plane[100], 1, 0.05f, mode.width()));
    Path changed = encode("changed", picture, "-m " + name + " " + options);
    Run differs = Run.in(folder, "analyze", changed, "--against", golden);
    assertThat(differs.status()).isEqualTo(1);
    assertThat(differs.text()).contains("field " + field + ", line ", "row 100, " + part);
    Run.ok("analyze --tolerance 2", changed, "--against", golden);
    assertThat(
            Run.in(
                    folder,
                    "analyze",
                    folder.resolve("changed.png"),
                    "--against",
                    folder.resolve("golden.png"))
                .text())
        .contains("row 100, column 0");
  }

  @Test
  void anUnknownSignalIsDescribed() {
    Block tone = Block.allocate(48_000, false);
    IntStream.range(0, 48_000)
        .filter(i -> i / 12_000 != 1)
        .forEach(i -> tone.re()[i] = (float) (0.5 * Trig.sin(i / 48.0)));
    SignalWriter.writeWav(SampleSource.of(48_000, tone), folder.resolve("tone.wav"));
    assertThat(
            Run.ok("analyze", folder.resolve("tone.wav"), "--plot", folder.resolve("plot.png"))
                .text())
        .contains("no known mode", "1 kHz", "0.25 s from 0.25 s");
    Run.in(
            folder,
            "analyze --view waveform -y",
            folder.resolve("tone.wav"),
            "--plot",
            folder.resolve("plot.png"))
        .failed(4, "spectrum");
  }

  @ParameterizedTest
  @EnumSource(Plots.View.class)
  void everyViewDrawsSomething(Plots.View view) throws IOException {
    Run.ok(
        "analyze",
        encode("a", TestPattern.BARS.draw(96, 24), "--size 96x24"),
        "--view",
        Text.name(view),
        "--plot",
        folder.resolve("plot.png"));
    Picture plot = Outside.picture(folder.resolve("plot.png"));
    assertThat(
            IntStream.range(0, plot.width() * plot.height())
                .map(i -> plot.rgb(i % plot.width(), i / plot.width()))
                .distinct()
                .count())
        .isGreaterThan(20);
  }

  @Test
  @Tag("slow")
  void sigmfIsValidAndComesBack() throws IOException {
    Path meta = folder.resolve("a.sigmf-meta");
    Run.ok("encode --pattern bars --size 96x24 --signal iq --meta title=\"Bars\" -o", meta);
    assertThat(Run.ok("decode --json", folder.resolve("a.sigmf-data")).json().get("width").asInt())
        .isEqualTo(96);
    assertThat(Files.readString(meta)).contains("\"core:label\":\"fastfax\"");
    var schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(
                Files.readString(Outside.shared("spec/sigmf-schema.json")), InputFormat.JSON);
    assertThat(schema.validate(Files.readString(meta), InputFormat.JSON)).isEmpty();
  }
}
