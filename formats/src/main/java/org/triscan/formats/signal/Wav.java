package org.triscan.formats.signal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.triscan.dsp.Block;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.stream.Tape;
import org.triscan.formats.Capture;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.Pcm;
import org.triscan.formats.Recording;
import org.triscan.formats.SampleType;
import org.triscan.formats.audio.Parts;
import org.triscan.signal.TriscanException;

/** RIFF WAVE and RF64. */
public final class Wav {
  /** The length of RF64's chunk of sizes. */
  public static final int RF64_BYTES = 36;

  private static final int PCM = 1;
  private static final int FLOAT = 3;
  private static final int A_LAW = 6;
  private static final int MU_LAW = 7;
  private static final int EXTENSIBLE = 0xFFFE;
  private static final long UNKNOWN = 0xFFFF_FFFFL;
  private static final int LARGEST_CHUNK_READ = 1 << 16;
  private static final Pattern XML_FREQUENCY = Pattern.compile("RadioCenterFreq=\"(\\d{1,12})\"");

  private static final Pattern XML_TIME = Pattern.compile("CurrentTimeUTC=\"([^\"]{1,40})\"");

  private final Input input;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private long position;
  private long longDataBytes;
  private int encoding;
  private Optional<Pcm> pcm = Optional.empty();
  private OptionalDouble centreHz = OptionalDouble.empty();
  private Optional<Instant> start = Optional.empty();

  private Wav(Input input) {
    this.input = input;
  }

  public static Recording read(Input input) throws IOException {
    // Files that were joined end to end are one recording.
    return Parts.joined(
        input,
        () ->
            input.content() == Content.WAV
                ? Optional.of(new Wav(input).read(false))
                : Optional.empty());
  }

  /** Every channel by itself. They must be read at about the same pace. */
  public static List<SampleSource> channels(Input input) throws IOException {
    Wav file = new Wav(input);
    Tape interleaved = new Tape(file.read(true).samples());
    int count = file.pcm.orElseThrow().channels();
    long[] positions = new long[count];
    return IntStream.range(0, count)
        .mapToObj(
            channel ->
                SampleSource.of(
                    interleaved.format(),
                    () -> {
                      Block all = interleaved.readUpTo(positions[channel], 4096 * count);
                      positions[channel] += all.length();
                      interleaved.release(Arrays.stream(positions).min().orElseThrow());
                      float[] own = new float[all.length() / count];
                      for (int i = 0; i < own.length; i++) {
                        own[i] = all.re()[i * count + channel];
                      }
                      return Block.real(own);
                    }))
        .toList();
  }

  private Recording read(boolean asOneChannel) throws IOException {
    order = bytes(12).get(3) == 'X' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long dataStart = -1;
    long dataBytes = 0;
    while (dataStart < 0 || pcm.isEmpty()) {
      ByteBuffer head = bytes(8);
      String id = new String(head.array(), 0, 4, StandardCharsets.ISO_8859_1);
      long size = Integer.toUnsignedLong(head.getInt(4));
      if (id.equals("data")) {
        dataStart = position;
        dataBytes = size == UNKNOWN ? longDataBytes : size;
        if (pcm.isPresent()) {
          break;
        }
      }
      long end = position + size;
      if (size <= LARGEST_CHUNK_READ) {
        chunk(id, bytes((int) size));
      }
      input.stream().skipNBytes(end - position);
      position = end;
      // Some writers leave out the pad byte after an odd chunk.
      if (size % 2 == 1 && Arrays.equals(input.peek(1), new byte[1])) {
        bytes(1);
      }
    }
    // What pipes and stopped recorders leave in place of a size.
    boolean open =
        dataBytes <= 0
            || (dataBytes >= 0x7FFF_0000L && dataBytes <= 0x8000_0000L)
            || (longDataBytes == 0 && dataBytes > 0xFFFF_0000L);
    long size = open ? Long.MAX_VALUE : dataBytes;
    Pcm stated = pcm.orElseThrow();
    Pcm taken = asOneChannel ? new Pcm(stated.type(), order, 1, stated.rateHz()) : stated;
    SampleSource samples =
        dataStart == position
            ? taken.read(new WavData(input, order, size), Long.MAX_VALUE)
            : taken.read(reopenAt(dataStart), size);
    return new Recording(
        encoding == A_LAW || encoding == MU_LAW ? expanded(samples, encoding == A_LAW) : samples,
        pcm.get().type(),
        List.of(new Capture(0, centreHz, start)));
  }

  private InputStream reopenAt(long start) throws IOException {
    Path path =
        input
            .path()
            .orElseThrow(
                () ->
                    TriscanException.file(
                        "has its samples before their format, which a pipe cannot go back for; give it as a file"));
    return Channels.newInputStream(input.owning(Files.newByteChannel(path)).position(start));
  }

  private void chunk(String id, ByteBuffer body) {
    if (id.equals("ds64") && body.limit() >= 16) {
      longDataBytes = body.getLong(8);
    } else if (id.equals("fmt ")) {
      format(body);
    } else if (id.equals("auxi") && body.limit() >= 36) {
      String xml = new String(body.array(), StandardCharsets.UTF_16LE);
      Matcher found = XML_FREQUENCY.matcher(xml);
      if (found.find()) {
        centreHz = OptionalDouble.of(Double.parseDouble(found.group(1)));
        start =
            XML_TIME
                .matcher(xml)
                .results()
                .findFirst()
                .flatMap(time -> RawName.of(time.group(1)).start());
      } else if (!xml.contains("<?xml")) {
        centreHz = OptionalDouble.of((double) Integer.toUnsignedLong(body.getInt(32)));
        // A Windows SYSTEMTIME, whose third word is the day of the week.
        start = Capture.time(IntStream.of(0, 2, 6, 8, 10, 12).map(body::getChar).toArray());
      }
    }
  }

  private void format(ByteBuffer body) {
    if (body.limit() < 16) {
      throw TriscanException.file("has a damaged WAV format chunk");
    }
    // In RIFX the subformat is written as a word of 16 bits or of 32.
    encoding =
        body.getChar(0) == EXTENSIBLE && body.limit() >= 28
            ? body.getChar(24) | body.getChar(26)
            : body.getChar(0);
    int bits = body.getChar(14);
    SampleType type =
        switch (encoding * 100 + (bits + 7) / 8) {
          case PCM * 100 + 1, A_LAW * 100 + 1, MU_LAW * 100 + 1 -> SampleType.U8;
          case PCM * 100 + 2 -> SampleType.S16;
          case PCM * 100 + 3 ->
              body.getChar(12) == 4 * body.getChar(2) ? SampleType.S32 : SampleType.S24;
          case PCM * 100 + 4 -> SampleType.S32;
          case FLOAT * 100 + 4 -> SampleType.F32;
          case FLOAT * 100 + 8 -> SampleType.F64;
          default ->
              throw new Ffmpeg.Needed(
                  "a WAV file of encoding " + encoding + " with " + bits + " bits");
        };
    pcm =
        Optional.of(
            new Pcm(type, order, body.getChar(2), (double) Integer.toUnsignedLong(body.getInt(4))));
  }

  private ByteBuffer bytes(int count) throws IOException {
    byte[] bytes = input.stream().readNBytes(count);
    if (bytes.length < count) {
      throw TriscanException.file(
          "is a WAV file that is cut short or damaged before its samples; record or copy it again");
    }
    position += count;
    return ByteBuffer.wrap(bytes).order(order);
  }

  /** G.711, from bytes that were read as unsigned samples. */
  private static SampleSource expanded(SampleSource bytes, boolean aLaw) {
    return bytes.map(
        bytes.format(),
        block -> {
          for (float[] channel : List.of(block.re(), block.im())) {
            for (int i = 0; i < Math.min(channel.length, block.length()); i++) {
              int code = (int) (channel[i] * 128 + 128) ^ (aLaw ? 0xD5 : 0xFF);
              int exponent = (code >> 4) & 7;
              int fraction = code & 15;
              int size =
                  aLaw
                      ? (exponent == 0
                          ? 16 * fraction + 8
                          : (16 * fraction + 264) << (exponent - 1))
                      : ((8 * fraction + 132) << exponent) - 132;
              channel[i] = (code > 127 ? -size : size) / 32768f;
            }
          }
          return block;
        });
  }

  /**
   * The header for {@code dataBytes} of samples, or for an unknown number if that is negative. It
   * is the plain one of 44 bytes, which is all that some programs read; floats need 46, and RF64,
   * past 4 GiB, needs 36 more.
   */
  public static byte[] header(Pcm pcm, long dataBytes) {
    boolean isFloat = pcm.type().isFloat();
    boolean large = isLarge(dataBytes);
    ByteBuffer out =
        ByteBuffer.allocate((isFloat ? 46 : 44) + (large ? RF64_BYTES : 0))
            .order(ByteOrder.LITTLE_ENDIAN);
    long riffBytes = out.capacity() - 8 + dataBytes + dataBytes % 2;
    boolean exact = dataBytes >= 0 && !large;
    out.put(ascii(large ? "RF64" : "RIFF")).putInt(exact ? (int) riffBytes : -1).put(ascii("WAVE"));
    if (large) {
      out.put(ascii("ds64"))
          .putInt(RF64_BYTES - 8)
          .putLong(riffBytes)
          .putLong(dataBytes)
          .putLong(dataBytes / pcm.frameBytes())
          .putInt(0);
    }
    out.put(ascii("fmt "))
        .putInt(isFloat ? 18 : 16)
        .putShort((short) (isFloat ? FLOAT : PCM))
        .putShort((short) pcm.channels());
    long rateHz = Math.round(pcm.rateHz());
    out.putInt((int) rateHz)
        .putInt((int) (rateHz * pcm.frameBytes()))
        .putShort((short) pcm.frameBytes())
        .putShort((short) (8 * pcm.type().bytes()));
    return out.position(out.capacity() - 8)
        .put(ascii("data"))
        .putInt(exact ? (int) dataBytes : -1)
        .array();
  }

  /**
   * Whether so many bytes of samples need RF64. The last sizes below 4 GiB do too, since readers
   * take them for "unknown".
   */
  public static boolean isLarge(long dataBytes) {
    return dataBytes > 0xFFFF_0000L;
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
