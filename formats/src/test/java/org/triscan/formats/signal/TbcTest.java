package org.triscan.formats.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.dsp.Block;
import org.triscan.dsp.Blocks;
import org.triscan.dsp.Slope;
import org.triscan.dsp.filter.Fir;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;
import org.triscan.formats.SignalReader;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Reception;
import org.triscan.tv.send.TvSettings;

class TbcTest {
  private static final int FIELD = 910 * 263;

  @TempDir Path folder;

  /**
   * Four fields of NTSC. Blanking lies at 15360, and white so far above it that the syncs are a
   * fifth too short.
   */
  private void write(String name, Block video, double zero, double gain) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(8 * FIELD).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < 4 * FIELD; i++) {
      double level =
          2.8 * video.re()[(i / FIELD / 2 * 525 + i / FIELD % 2 * 263) * 910 + i % FIELD];
      bytes.putShort(
          (short) Math.round(zero + gain * (level < 0 && zero < 20_000 ? 0.8 * level : level)));
    }
    Files.write(folder.resolve(name), bytes.array());
  }

  private static Block sent(Picture picture) {
    return new Encoder("ntsc")
        .rate(4 * 315e6 / 88)
        .television(new TvSettings().frames(3))
        .encode(picture)
        .readAll();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.tbc", "a_chroma.tbc"})
  void lumaChromaAndMetadataMakeOneColourVideo(String given) throws IOException {
    Picture bars = TestPattern.BARS.draw(640, 480);
    Block composite = sent(bars);
    Block chroma =
        Block.real(
            Fir.of(
                    hz -> new Slope(0.9e6, 1.6e6).lowPass(Math.abs(hz) - 315e6 / 88),
                    4 * 315e6 / 88,
                    60)
                .apply(composite.re()));
    Blocks.addScaled(composite, chroma, -1);
    write("a.tbc", composite, 15_360, 35_840);
    write("a_chroma.tbc", chroma, 32_768, 20_000);
    Files.writeString(
        folder.resolve("a.tbc.json"),
"""
{"fields": [{"isFirstField": true}, {"isFirstField": false}, {"isFirstField": true, "dropOuts": {"fieldLine": [101], "startx": [400], "endx": [450]}}],
 "videoParameters": {"fieldWidth": 910, "fieldHeight": 263, "black16bIre": 18048, "white16bIre": 51200, "isWidescreen": true}}""");
    try (Input input = Input.of(folder.resolve(given))) {
      Recording recording = SignalReader.open(input);
      Reception got =
          new Decoder()
              .decode(recording.samples(), recording.facts().marks())
              .findFirst()
              .orElseThrow();
      for (int x = 40; x < 640; x += 80) {
        for (int plane = 0; plane < 3; plane++) {
          assertThat(got.picture().planes().get(plane)[100][x])
              .isCloseTo(bars.planes().get(plane)[100][x], within(0.03f));
        }
      }
      assertThat(got.dropouts())
          .singleElement()
          .satisfies(drop -> assertThat(drop.firstRow()).isEqualTo(2 * (100 - 22)));
      assertThat(List.of(recording.facts().interlaced(), recording.facts().widescreen()))
          .containsOnly(true);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{|not valid JSON",
        "{}|no videoParameters",
        "{\"videoParameters\": {\"fieldWidth\": 9}}|fields of 9x0"
      })
  void damagedMetadataIsNamed(String json, String problem) throws IOException {
    Files.write(folder.resolve("a.tbc"), new byte[1000]);
    Files.writeString(folder.resolve("a.tbc.json"), json);
    try (Input input = Input.of(folder.resolve("a.tbc"))) {
      assertThatThrownBy(() -> SignalReader.open(input))
          .hasMessageContaining("a.tbc.json")
          .hasMessageContaining(problem);
    }
  }

  @Test
  void aMissingFieldIsNamedAndTheRestPairAsTheyShould() throws IOException {
    write("whole.tbc", sent(TestPattern.BARS.draw(640, 480)), 15_360, 35_840);
    byte[] whole = Files.readAllBytes(folder.resolve("whole.tbc"));
    Files.write(
        folder.resolve("a.tbc"),
        ByteBuffer.allocate(10 * FIELD).put(whole, 0, 6 * FIELD).put(whole, 0, 4 * FIELD).array());
    Files.writeString(
        folder.resolve("a.tbc.json"),
        """
    {"fields": [{"isFirstField": true}, {"isFirstField": false}, {"isFirstField": true},
      {"isFirstField": true}, {"isFirstField": false}],
     "videoParameters": {"fieldWidth": 910, "fieldHeight": 263}}""");

    List<String> warnings = new ArrayList<>();
    try (Input input =
        Input.of(folder.resolve("a.tbc")).onNotice(notice -> warnings.add(notice.text()))) {
      assertThat(SignalReader.open(input).samples().readAll().length()).isEqualTo(3 * 525 * 910);
      assertThat(warnings).singleElement().asString().contains("a field is missing at 0.05 s");
    }
  }

  @Test
  void aFileWithFewerFieldsThanItsMetadataIsNamed() throws IOException {
    write("a.tbc", sent(TestPattern.BARS.draw(640, 480)), 15_360, 35_840);
    Files.writeString(
        folder.resolve("a.tbc.json"),
        "{\"fields\": ["
            + "{\"isFirstField\": true}, {\"isFirstField\": false}, ".repeat(2)
            + "{\"isFirstField\": true}], \"videoParameters\": {\"fieldWidth\": 910, \"fieldHeight\": 263}}");
    List<String> warnings = new ArrayList<>();
    try (Input input =
        Input.of(folder.resolve("a.tbc")).onNotice(notice -> warnings.add(notice.text()))) {
      SignalReader.open(input).samples().readAll();
      assertThat(warnings).singleElement().asString().contains("lists more fields");
    }
  }
}
