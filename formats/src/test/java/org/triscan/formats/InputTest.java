package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputTest {
  @Test
  void peekingUsesNothingUpAndAPipeCanStartAgain() throws IOException {
    try (Input input = Bytes.pipe("abcdef")) {
      assertThat(input.peek(2)).isEqualTo(Bytes.of("ab"));
      assertThat(input.stream().readNBytes(3)).isEqualTo(Bytes.of("abc"));
      assertThat(input.rewound().orElseThrow().readAll(6)).isEqualTo(Bytes.of("abcdef"));
      assertThat(input.progress()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"1048576, true", "1048577, false"})
  void onlyTheFirstMebibyteOfAPipeIsKept(int size, boolean kept) throws IOException {
    Input input = Bytes.pipe(new byte[size]);
    input.stream().skipNBytes(size);
    assertThat(input.rewound().isPresent()).isEqualTo(kept);
  }

  @Test
  void aFileKnowsItsProgressAndItsLimit() throws IOException {
    try (Input input = Input.of(Bytes.file("a.bin", new byte[1 << 18]))) {
      assertThat(input.content()).isEqualTo(Content.UNKNOWN);
      assertThat(input.progress()).hasValue(0.25);
      assertThat(input.live()).isSameAs(input);
      assertThatThrownBy(() -> input.readAll(1000)).hasMessageContaining("limit of 1000 bytes");
      assertThat(input.readAll(1 << 18)).hasSize(1 << 18);
    }
    assertThatThrownBy(() -> Bytes.pipe("abc").readAll(2)).hasMessageContaining("limit of 2 bytes");
  }

  @Test
  void aFolderOrAMissingFileIsNamedAsSuch() throws IOException {
    Path file = Bytes.file("a", "").toAbsolutePath();
    assertThatThrownBy(() -> Input.of(file.getParent())).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> Input.of(file.resolveSibling("b")))
        .hasMessageContaining("no such file");
  }

  @Test
  void theFirstFailureIsKeptAndHelpersShareNoticesAndEnd() {
    List<String> closed = new ArrayList<>();
    try (Input input = Bytes.pipe("abc").live()) {
      List<String> said = Bytes.notices(input);
      input.owning(Bytes.pipe("")).warn("careful");
      input.<AutoCloseable>owning(() -> closed.add("helper"));
      assertThat(input.readAll(9)).isEqualTo(Bytes.of("abc"));
      input.requireWhole();
      input.fail("first");
      input.fail("second");
      assertThatThrownBy(input::requireWhole).hasMessage("first");
      assertThat(said).containsExactly("warning: careful");
    }
    assertThat(closed).containsExactly("helper");
  }
}
