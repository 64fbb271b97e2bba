package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the header command says of a signal, and what a picture remembers of its way. */
class HeaderTruthTest {
  @TempDir Path folder;

  private Path send(String options) {
    Run.ok("encode -y --pattern bars --size 160x120", options, "-o", folder.resolve("sent.wav"));
    return folder.resolve("sent.wav");
  }

  @Test
  void withoutAHeaderOnlyWhatWasMeasuredIsShown() {
    Run run = Run.ok("header", send("--modem none"));
    assertThat(run.text())
        .contains("no data header", "160")
        .doesNotContain("Landscape", "DSB20000", "ASCII");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void aHeaderThatWasSentAndLostIsAWarning() {
    Run.ok("channel --dropout 2.9,0.35", send(""), "-o", folder.resolve("air.wav"));
    Run run = Run.ok("header --json", folder.resolve("air.wav"));
    assertThat(run.json().get("DataHeader").asText()).isEqualTo("lost");
    assertThat(run.err()).contains("sent and lost");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mid-quiet", "mid-moderate"})
  void theTextComesThroughFading(String path) {
    Run.ok(
        "channel --snr 20 --fading",
        path,
        send("--meta title=Harbour"),
        "-o",
        folder.resolve("air.wav"));
    assertThat(Run.ok("header", folder.resolve("air.wav")).text()).contains("Harbour", "DSB20000");
  }

  @Test
  void eachHopKeepsItsOwnStationTimeAndPlace() {
    Path signal = send("--meta callsign=N0CALL --meta xmittime=10:00:00 --meta xmitlocation=Oslo");
    Run.ok("channel --dropout 5,0.2", signal, "-o", folder.resolve("air.wav"));
    Run.ok("decode --hue 5", folder.resolve("air.wav"), "-o", folder.resolve("a.ffx"));
    Run.ok(
        "encode -y --meta callsign=N1CALL --meta xmitlocation=Bergen",
        folder.resolve("a.ffx"),
        "-o",
        signal);
    Run.ok("decode", signal, "-o", folder.resolve("b.ffx"));
    Run.ok("encode -y", folder.resolve("b.ffx"), "-o", signal);
    var header = Run.ok("header --json", signal).json();
    assertThat(header.get("xMitTime").asText() + header.get("xMitLocation").asText()).isEmpty();
    assertThat(header.get("History").asText())
        .containsSubsequence(
            "Sent by N0CALL at 10:00:00 from Oslo",
            "Received",
            "Hue 5",
            "Dropouts filled: field 1",
            "Retransmitted in fastfax by N1CALL from Bergen",
            "Received",
            "Retransmitted")
        .containsOnlyOnce("Bergen");
  }
}
