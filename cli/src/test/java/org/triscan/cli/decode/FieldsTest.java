package org.triscan.cli.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class FieldsTest {
  @Test
  void aCallSignStaysInItsFolderAndIsNoOption() {
    Fields fields =
        Fields.of(
            "in/-a.b.wav",
            3,
            Optional.of(Instant.parse("2025-06-07T10:15:00.9Z")),
            14_230_000.2,
            "pd120",
            "-/../{n}$1");
    assertThat(
            fields
                .naming("-x.png")
                .fill("{} {date} {time} {frequency} {mode} {callsign} {input} {n} {other}"))
        .isEqualTo("./-x.png 2025-06-07 101500 14230000 pd120 ______n__1 _a.b 3 {other}");
  }

  @Test
  void aCommandIsSplitAsAShellWouldAndNotExpanded() {
    assertThat(Hook.words("cp  'a b'{} \"c \\\" $d\" e\\ f '' *"))
        .containsExactly("cp", "a b{}", "c \" $d", "e f", "", "*");
    assertThatThrownBy(() -> Hook.words("cp 'a")).hasMessageContaining("quotes");
  }
}
