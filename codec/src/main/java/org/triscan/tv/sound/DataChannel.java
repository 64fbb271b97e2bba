package org.triscan.tv.sound;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.filter.Spectrum;
import org.triscan.modem.BlockModem;
import org.triscan.modem.Constellation;
import org.triscan.modem.Packet;
import org.triscan.signal.Header;
import org.triscan.signal.HeaderRecords;
import org.triscan.tv.raster.Raster;
import org.triscan.tv.rf.Extra;

/**
 * PAL-FWVGA's data on the vision carrier's Q channel: a carousel of packets, as
 * docs/sound-and-data.md defines it.
 */
public final class DataChannel {
  public static final int MAX_FILE_BYTES = 64 << 20;

  static final int FIELDS = 0;
  static final int FILE = 1;
  static final int DETAIL = 2;
  static final int PAYLOAD_BYTES = 392;

  /** The kind, the whole's length, the payload's offset and the whole's CRC-32. */
  static final int HEAD_BYTES = 13;

  private static final int PACKETS_PER_FRAME = 8;
  private static final BlockModem MODEM = new BlockModem(512, 32, 24, 164, 8, false);
  private static final Packet PACKET =
      new Packet(HEAD_BYTES + PAYLOAD_BYTES, Constellation.QAM16, 10 * MODEM.carriers());

  /** The samples before a frame's first training block. */
  private static final int LEAD = 480;

  /** The RMS level, beside the vision carrier's peak. */
  private static final double LEVEL = 0.06;

  private record Part(int kind, byte[] bytes, int crc) {
    int packets() {
      return Math.max(1, (bytes.length + PAYLOAD_BYTES - 1) / PAYLOAD_BYTES);
    }
  }

  private final List<Part> parts = new ArrayList<>();

  private final Optional<TimedStreams> timed;

  public DataChannel(Header header, Optional<byte[]> file) {
    this(header, file, Optional.empty(), Optional.empty());
  }

  /** The timed streams go first in each frame, and the carousel fills the rest. */
  public DataChannel(
      Header header, Optional<byte[]> file, Optional<byte[]> detail, Optional<TimedStreams> timed) {
    this.timed = timed;
    byte[] fields = HeaderRecords.text(header.checked());
    parts.add(new Part(FIELDS, fields, Packet.crc(fields)));
    file.ifPresent(bytes -> parts.add(new Part(FILE, bytes, Packet.crc(bytes))));
    detail.ifPresent(bytes -> parts.add(new Part(DETAIL, bytes, Packet.crc(bytes))));
  }

  /** Of the carousel, at least. */
  public int bytesPerFrame() {
    return (PACKETS_PER_FRAME - timed.map(TimedStreams::mostPerFrame).orElse(0)) * PAYLOAD_BYTES;
  }

  /** How many frames carry everything once. */
  public int frames() {
    return -Math.floorDiv(-packets(), bytesPerFrame() / PAYLOAD_BYTES);
  }

  private int packets() {
    return parts.stream().mapToInt(Part::packets).sum();
  }

  public Extra send(Raster raster) {
    double bandHz = Audio.BAND_PER_LINE * raster.lineHz();
    long[] next = {0};
    long[] frameNumber = {0};
    SampleSource frames =
        SampleSource.of(
            SignalFormat.real(bandHz),
            () -> {
              Block symbols = Block.allocate(PACKETS_PER_FRAME * PACKET.symbols(), true);
              List<byte[]> first =
                  timed.map(streams -> streams.packets(frameNumber[0]++)).orElse(List.of());
              for (int k = 0; k < PACKETS_PER_FRAME; k++) {
                PACKET
                    .encode(k < first.size() ? first.get(k) : packet((int) (next[0]++ % packets())))
                    .copyTo(0, symbols, k * PACKET.symbols(), PACKET.symbols());
              }
              Block frame =
                  Block.real(MODEM.modulate(symbols).re())
                      .slice(-LEAD, raster.lines() * Audio.BAND_PER_LINE);
              frame.scale((float) (LEVEL * Math.sqrt(2)));
              return frame;
            });
    return new Extra(Audio.filtered(frames, bandHz, 450e3, 500e3), 0, 500e3);
  }

  private byte[] packet(int number) {
    int which = 0;
    int left = number;
    for (; left >= parts.get(which).packets(); which++) {
      left -= parts.get(which).packets();
    }
    Part part = parts.get(which);
    int offset = left * PAYLOAD_BYTES;
    return ByteBuffer.allocate(PACKET.bytes())
        .put((byte) part.kind())
        .putInt(part.bytes().length)
        .putInt(offset)
        .putInt(part.crc())
        .put(part.bytes(), offset, Math.min(PAYLOAD_BYTES, part.bytes().length - offset))
        .array();
  }

  /** Whether a frame's Q channel holds data, which stands well above what lies beside it. */
  public static boolean isPresent(Block q) {
    Spectrum spectrum = Spectrum.of(q, MODEM.size(), MODEM.size());
    double density =
        spectrum.floor(MODEM.firstBin() + 8, MODEM.firstBin() + MODEM.carriers() / 2.0);
    return 2 * density * MODEM.carriers() > LEVEL * LEVEL / 50
        && density > 1.5 * spectrum.floor(3, MODEM.firstBin() - 6);
  }

  /** The packets of a frame that pass their CRC. */
  public static List<byte[]> receive(Block q) {
    BlockModem.Symbols symbols =
        MODEM.demodulate(q.slice(LEAD, q.length()), PACKETS_PER_FRAME * PACKET.symbols());
    return IntStream.range(0, PACKETS_PER_FRAME)
        .mapToObj(k -> PACKET.decode(symbols.slice(k * PACKET.symbols(), PACKET.symbols())))
        .flatMap(Optional::stream)
        .toList();
  }
}
