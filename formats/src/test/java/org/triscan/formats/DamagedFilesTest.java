package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.triscan.dsp.SignalFormat;
import org.triscan.formats.ffx.Ffx;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.picture.PictureType;
import org.triscan.formats.signal.Ffmpeg;
import org.triscan.formats.signal.SigMf;
import org.triscan.formats.signal.Wav;
import org.triscan.formats.text.MetaFile;
import org.triscan.formats.video.Y4mReader;
import org.triscan.formats.video.Y4mWriter;
import org.triscan.modem.Packet;
import org.triscan.picture.Picture;
import org.triscan.picture.TestPattern;
import org.triscan.signal.Dropout;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.TriscanException;

/**
 * Each parser of ours, fed cut and corrupted bytes: it gives a result or a one-line error, and
 * nothing else.
 */
class DamagedFilesTest {
  private static final Picture PICTURE = TestPattern.HUES.draw(12, 6);
  private static final Pcm PCM = Pcm.littleEndian(SampleType.S16, SignalFormat.iq(8000));

  private record Parser(byte[] sound, Consumer<Input> read) {}

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  private static byte[] member(String name, byte[] body) {
    byte[] header = new byte[512];
    ByteBuffer.wrap(header)
        .put(name.getBytes(StandardCharsets.US_ASCII))
        .put(124, String.format("%011o", body.length).getBytes(StandardCharsets.US_ASCII))
        .put(257, "ustar".getBytes(StandardCharsets.US_ASCII));
    return joined(header, Arrays.copyOf(body, 512));
  }

  private static void signal(Input input) {
    // What these refuse would go to ffmpeg, which is not ours.
    try {
      (input.content() == Content.TAR ? SignalReader.open(input) : Wav.read(input))
          .samples()
          .readAll();
    } catch (IOException | Ffmpeg.Needed refused) {
      throw TriscanException.file("refused", refused);
    }
  }

  private static final List<Parser> PARSERS =
      List.of(
          new Parser(joined(Wav.header(PCM, 40), new byte[40]), DamagedFilesTest::signal),
          new Parser(joined(Wav.header(PCM, 5L << 30), new byte[40]), DamagedFilesTest::signal),
          new Parser(
              joined(
                  member("a.sigmf-meta", SigMf.metadata(PCM, 10, Optional.empty(), Header.EMPTY)),
                  member("a.sigmf-data", new byte[40])),
              DamagedFilesTest::signal),
          new Parser(
              new Ffx(
                      PICTURE,
                      Header.EMPTY.with(Field.TITLE, "é"),
                      List.of(new Dropout(1, 2, 3, 4, 5)))
                  .toBytes(),
              Ffx::read),
          new Parser(
              joined(Y4mWriter.header(12, 6, 24, 1, false), Y4mWriter.frame(PICTURE)),
              input ->
                  new Y4mReader(input)
                      .next()
                      .map(Picture::copyOf)
                      .ifPresent(picture -> assertThat(picture.width()).isPositive())),
          new Parser("Title=a\nOwner=\"b\"\n".getBytes(StandardCharsets.UTF_8), MetaFile::read),
          new Parser(
              "{\"Title\":\"a\",\"Dropouts\":[{\"field\":1}]}".getBytes(StandardCharsets.UTF_8),
              MetaFile::read),
          new Parser(
              PictureType.PNG.encode(PICTURE), input -> Picture.copyOf(PictureReader.read(input))));

  private static void check(Parser parser, byte[] bytes) {
    Throwable thrown =
        catchThrowable(() -> parser.read().accept(Input.of(new ByteArrayInputStream(bytes), "")));
    if (thrown != null) {
      assertThat(thrown).isInstanceOf(TriscanException.class).message().isNotBlank();
    }
  }

  @Test
  void theUndamagedFilesAreRead() {
    PARSERS.forEach(
        parser ->
            assertThat(
                    catchThrowable(
                        () ->
                            parser
                                .read()
                                .accept(Input.of(new ByteArrayInputStream(parser.sound()), ""))))
                .isNull());
  }

  @Property(seed = "6", tries = 4000)
  void damageGivesAnErrorAndNeverACrash(@ForAll @IntRange(max = 7) int which, @ForAll long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    byte[] bytes = PARSERS.get(which).sound().clone();
    for (int hits = random.nextInt(4); hits > 0; hits--) {
      bytes[random.nextInt(bytes.length)] =
          (byte) new int[] {0, -1, 127, '9', random.nextInt()}[random.nextInt(5)];
    }
    check(
        PARSERS.get(which),
        random.nextInt(3) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
  }

  /** The checksum stops chance damage, so here it is made good again. */
  @Property(seed = "7", tries = 300)
  void anFfxFileMayClaimAnySize(@ForAll int width, @ForAll int height) {
    byte[] bytes = PARSERS.get(3).sound().clone();
    ByteBuffer.wrap(bytes)
        .putInt(18, width)
        .putInt(22, height)
        .putInt(26, Packet.crc(Arrays.copyOfRange(bytes, 12, 26)));
    check(PARSERS.get(3), bytes);
  }
}
