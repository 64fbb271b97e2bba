package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContentTest {
  @ParameterizedTest
  @CsvSource({
    "'', EMPTY",
    "89464658, FFX",
    "595556344d50454732, Y4M",
    "524946460000000057415645, WAV",
    "425736340000000057415645, WAV",
    "524946460000000057454250, PICTURE",
    "524946460000000041564920, UNKNOWN",
    "89504e47, PICTURE",
    "4d4d002a, PICTURE",
    "424d0101010100000000, PICTURE",
    "424d0101010101000000, UNKNOWN",
    "664c6143, FLAC",
    "4f676753, VORBIS",
    "2e736e64, AU_OR_AIFF",
    "464f524d0000000041494646, AU_OR_AIFF",
    "494433, MP3",
    "fffb9000, MP3",
    "fffb90, UNKNOWN",
    "fffd9000, UNKNOWN",
    "7b22636f72653a, SIGMF_META",
    "7b7d, UNKNOWN"
  })
  void theFirstBytesTell(String hex, Content content) {
    assertThat(Content.of(Bytes.hex(hex))).isEqualTo(content);
  }

  @Test
  void videoIsNeitherASignalNorAPicture() {
    assertThat(Stream.of(Content.values()).filter(Content::isPicture))
        .containsExactly(Content.PICTURE, Content.FFX);
    assertThat(Stream.of(Content.values()).filter(content -> !content.isSignal()))
        .containsExactly(Content.PICTURE, Content.FFX, Content.Y4M);
  }

  @ParameterizedTest
  @CsvSource({
    "RF64, WAV",
    "sigmf-meta, SIGMF",
    "fc32, CF32",
    "ci8, CS8",
    "complex16u, CU8",
    "sc16, CS16",
    "s16le, S16",
    "r16, U16",
    "r8, U8",
    "f32le, F32",
    "Flac, FLAC",
    "png,"
  })
  void otherProgramsNamesForTypesAreKnown(String name, SignalType type) {
    assertThat(SignalType.named(name)).isEqualTo(Optional.ofNullable(type));
  }
}
