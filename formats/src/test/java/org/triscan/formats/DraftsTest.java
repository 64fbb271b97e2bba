package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.triscan.formats.io.Drafts;

class DraftsTest {
  @TempDir Path folder;

  @Test
  void aKilledRunsDraftIsClearedAndALivingOnesIsNot() throws IOException {
    Path left = Files.writeString(folder.resolve(".triscan-dead.part"), "half");
    Path other = Files.writeString(folder.resolve("mine.part"), "kept");
    try (Output output = Output.to(folder.resolve("a.bin"), false)) {
      output.write(new byte[] {1, 2});
      Drafts.clear(folder);
      output.commit();
    }
    assertThat(left).doesNotExist();
    assertThat(other).exists();
    assertThat(folder.resolve("a.bin")).hasBinaryContent(new byte[] {1, 2});
  }

  @Test
  void whatWasWrittenMovesOnWholeToMakeRoomForRf64() throws IOException {
    byte[] samples = new byte[(5 << 19) + 7];
    new Random(1).nextBytes(samples);
    try (Output output = Output.to(folder.resolve("a.bin"), false)) {
      output.write(samples);
      output.moveOn(36);
      output.commit();
    }
    assertThat(
            Arrays.copyOfRange(
                Files.readAllBytes(folder.resolve("a.bin")), 36, 36 + samples.length))
        .isEqualTo(samples);
  }
}
