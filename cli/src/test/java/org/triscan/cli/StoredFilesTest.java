package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureReader;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;

/**
 * What users stored with a release opens in every later one. Each format version keeps its fixtures
 * here for good.
 */
class StoredFilesTest {
  private static final Path STORED = Outside.ROOT.resolve("cli/src/test/resources/stored");

  @ParameterizedTest
  @CsvSource({
    "ffx-1.ffx, 1, 55",
    "ffx-2.ffx, 2, 50",
    "fastfax-1-qam32.flac, 1, 20",
    "fastfax-1-cofdm.flac, 1, 20"
  })
  void everyVersionOpens(String name, int version, double leastDb) {
    assertThat(Run.ok("header --json", STORED.resolve(name)).json().get("Title").asText())
        .isEqualTo("Version " + version + " – ü");
    Picture got =
        Picture.copyOf(
            PictureReader.read(
                Input.of(
                    new ByteArrayInputStream(
                        Run.ok("decode -f png -o -", STORED.resolve(name)).out()),
                    "")));
    assertThat(got.psnrDb(TestPattern.HUES.draw(96, 24))).isGreaterThan(leastDb);
  }

  private static byte[] unzipped(String name) throws IOException {
    try (InputStream in =
        new java.util.zip.GZIPInputStream(Files.newInputStream(STORED.resolve(name)))) {
      return in.readAllBytes();
    }
  }

  @Test
  void timedPacketsOpen(@TempDir Path folder) throws IOException {
    Run.in(
            folder,
            unzipped("data-1-captions.cs8.gz"),
            Map.of(),
            "decode - --input-format cs8 --input-rate 6M -o",
            folder.resolve("a.bmp"),
            "--captions",
            folder.resolve("a.srt"))
        .succeeded();
    assertThat(folder.resolve("a.srt"))
        .content(java.nio.charset.StandardCharsets.UTF_8)
        .contains("00:00:00,040", "Stored – ü");
  }

  @Test
  void version1OfTheDataChannelOpens() throws IOException {
    assertThat(
            Run.in(
                    STORED,
                    unzipped("data-1.cs8.gz"),
                    Map.of(),
                    "header --json - --input-format cs8 --input-rate 6M")
                .succeeded()
                .json()
                .get("Title")
                .asText())
        .isEqualTo("Version 1 – ü");
  }
}
