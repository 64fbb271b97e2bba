package org.triscan.formats.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.formats.Capture;
import org.triscan.formats.Input;
import org.triscan.formats.Recording;

class CaptureNamesTest {
  @ParameterizedTest
  @CsvSource({
    "RTL-SDR-20240101_120000-14_23MHz-12_5KSps.complex16s, 12500, 14230000, 2024-01-01T12:00:00Z",
    "x_16M.cs8, 16000000, 0, ",
    "iss_145.8M_2M4.cu8, 2400000, 145800000, ",
    "gqrx_20250607_101500_145800000_1800000_fc.raw, 1800000, 145800000, 2025-06-07T10:15:00Z",
    "baseband_14230000Hz_12-00-05_31-01-2024.wav, 0, 14230000, 2024-01-31T12:00:05Z",
    "20250607T101500Z_7880000_usb.wav, 0, 7880000, 2025-06-07T10:15:00Z",
    "x_2025-06-07T12:15:00+02:00_14.230MHz.wav, 0, 14230000, 2025-06-07T10:15:00Z",
    "a_20251340_101500.wav, 0, 0, "
  })
  void aNameGivesRateFrequencyAndTime(String name, double rateHz, double centreHz, Instant start) {
    RawName read = RawName.of(name);
    assertThat(read.rateHz().orElse(0)).isCloseTo(rateHz, within(1e-3));
    assertThat(read.centreHz().orElse(0)).isCloseTo(centreHz, within(1e-3));
    assertThat(read.start().orElse(null)).isEqualTo(start);
  }

  @Test
  void anSdrIqHeaderIsRead() throws IOException {
    ByteBuffer file =
        ByteBuffer.allocate(40)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(48_000)
            .putLong(145_800_000)
            .putLong(1_700_000_000_500L)
            .putInt(24)
            .putInt(0);
    CRC32 checksum = new CRC32();
    checksum.update(file.array(), 0, 28);
    file.putInt((int) checksum.getValue()).putInt(1 << 22).putInt(-1 << 21);
    Recording recording = SdrIq.read(Input.of(new ByteArrayInputStream(file.array()), "a"));
    Block samples = recording.samples().readAll();
    assertThat(new float[] {samples.re()[0], samples.im()[0]}).containsExactly(0.5f, -0.25f);
    assertThat(recording.facts().at(0))
        .isEqualTo(
            new Capture(
                0,
                OptionalDouble.of(145.8e6),
                Optional.of(Instant.ofEpochMilli(1_700_000_000_500L))));
  }
}
