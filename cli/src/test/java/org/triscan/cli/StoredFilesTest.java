package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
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
  @CsvSource({"ffx-1.ffx, 55", "fastfax-1-qam32.flac, 20", "fastfax-1-cofdm.flac, 20"})
  void version1Opens(String name, double leastDb) {
    assertThat(Run.ok("header --json", STORED.resolve(name)).json().get("Title").asText())
        .isEqualTo("Version 1 – ü");
    Picture got =
        Picture.copyOf(
            PictureReader.read(
                Input.of(
                    new ByteArrayInputStream(
                        Run.ok("decode -f png -o -", STORED.resolve(name)).out()),
                    "")));
    assertThat(got.psnrDb(TestPattern.HUES.draw(96, 24))).isGreaterThan(leastDb);
  }

  @Test
  void version1OfTheDataChannelOpens() throws IOException {
    byte[] capture;
    try (InputStream in =
        new java.util.zip.GZIPInputStream(Files.newInputStream(STORED.resolve("data-1.cs8.gz")))) {
      capture = in.readAllBytes();
    }
    assertThat(
            Run.in(STORED, capture, Map.of(), "header --json - --input-format cs8 --input-rate 6M")
                .succeeded()
                .json()
                .get("Title")
                .asText())
        .isEqualTo("Version 1 – ü");
  }
}
