package org.triscan.formats.ffx;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.io.SizeLimit;
import org.triscan.picture.Rows;
import org.triscan.signal.Dropout;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.TriscanException;

/**
 * The .ffx file, as man/ffx.5 defines it.
 *
 * @param foreign the optional chunks and fields that this version does not know, kept so that an
 *     edit loses nothing
 */
public record Ffx(FfxPixels pixels, Header header, List<Dropout> dropouts, List<Chunk> foreign) {
  public static final String SIGNATURE = Content.FFX_MAGIC + "\r\n\u001a\n";

  private static final int WORDS_VERSION = 1;
  private static final int EIGHT_BIT_VERSION = 2;
  private static final int MAX_BYTES = 400 << 20;
  private static final int DROPOUT_BYTES = 28;

  public Ffx(Rows picture, Header header, List<Dropout> dropouts) {
    this(FfxPixels.of(picture), header, dropouts, List.of());
  }

  public Ffx with(Header newHeader) {
    return new Ffx(pixels, newHeader, dropouts, foreign);
  }

  public byte[] toBytes() {
    try {
      Optional<byte[]> eightBit = EightBitPixels.compress(pixels);
      List<Chunk> chunks = new ArrayList<>();
      chunks.add(
          new Chunk(
              "HEAD",
              ByteBuffer.allocate(10)
                  .putShort((short) (eightBit.isPresent() ? EIGHT_BIT_VERSION : WORDS_VERSION))
                  .putInt(pixels.width())
                  .putInt(pixels.height())
                  .array()));
      for (Field field : Field.values()) {
        if (!header.get(field).isEmpty()) {
          chunks.add(
              new Chunk(
                  "text",
                  (field.label() + "\0" + header.get(field)).getBytes(StandardCharsets.UTF_8)));
        }
      }
      ByteBuffer drops = ByteBuffer.allocate(DROPOUT_BYTES * dropouts.size());
      dropouts.forEach(
          drop ->
              drops
                  .putInt(drop.field())
                  .putInt(drop.firstRow())
                  .putInt(drop.lastRow())
                  .putDouble(drop.startSeconds())
                  .putDouble(drop.seconds()));
      if (!dropouts.isEmpty()) {
        chunks.add(new Chunk("drop", drops.array()));
      }
      chunks.addAll(foreign);
      chunks.add(new Chunk("PIXL", eightBit.isPresent() ? eightBit.get() : pixels.compress()));
      chunks.add(new Chunk("FEND", new byte[0]));
      return Chunk.file(SIGNATURE, chunks);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Ffx read(Input input) {
    try {
      return assemble(chunks(ByteBuffer.wrap(input.readAll(MAX_BYTES))));
    } catch (BufferUnderflowException e) {
      throw damaged("it is cut short");
    } catch (IOException e) {
      throw damaged("its pixels do not fill the size that it claims");
    }
  }

  private static List<Chunk> chunks(ByteBuffer in) {
    if (!take(in, SIGNATURE.length()).equals(SIGNATURE)) {
      throw damaged("its signature is wrong");
    }
    List<Chunk> chunks = new ArrayList<>();
    while (chunks.isEmpty() || !chunks.get(chunks.size() - 1).type().equals("FEND")) {
      int length = in.getInt();
      String type = take(in, 4);
      if (length < 0 || length > in.remaining()) {
        throw new BufferUnderflowException();
      }
      Chunk chunk = new Chunk(type, new byte[length]);
      in.get(chunk.data());
      if (in.getInt() != chunk.checksum()) {
        throw damaged("a chunk fails its checksum");
      }
      chunks.add(chunk);
    }
    return chunks;
  }

  private static Ffx assemble(List<Chunk> chunks) throws IOException {
    if (!chunks.get(0).type().equals("HEAD")) {
      throw damaged("it does not start with a HEAD chunk");
    }
    ByteBuffer head = ByteBuffer.wrap(chunks.get(0).data());
    int version = head.getChar();
    if (version != WORDS_VERSION && version != EIGHT_BIT_VERSION) {
      throw newer("version " + version);
    }
    int width = head.getInt();
    int height = head.getInt();
    SizeLimit.check(Integer.toUnsignedLong(width), Integer.toUnsignedLong(height));
    Map<Field, String> fields = new EnumMap<>(Field.class);
    List<Dropout> dropouts = new ArrayList<>();
    List<Chunk> foreign = new ArrayList<>();
    ByteArrayOutputStream pixels = new ByteArrayOutputStream();
    for (Chunk chunk : chunks.subList(1, chunks.size() - 1)) {
      if (chunk.type().equals("PIXL")) {
        pixels.write(chunk.data());
      } else if (chunk.type().equals("drop")) {
        for (ByteBuffer in = ByteBuffer.wrap(chunk.data()); in.hasRemaining(); ) {
          dropouts.add(
              new Dropout(in.getInt(), in.getInt(), in.getInt(), in.getDouble(), in.getDouble()));
        }
      } else if (!Character.isLowerCase(chunk.type().charAt(0))) {
        throw newer("a required chunk " + chunk.type());
      } else if (!chunk.type().equals("text") || !readField(chunk, fields)) {
        foreign.add(chunk);
      }
    }
    return new Ffx(
        version == WORDS_VERSION
            ? FfxPixels.expand(width, height, pixels.toByteArray())
            : EightBitPixels.expand(width, height, pixels.toByteArray()),
        new Header(fields),
        dropouts,
        foreign);
  }

  private static boolean readField(Chunk chunk, Map<Field, String> fields) {
    String text = new String(chunk.data(), StandardCharsets.UTF_8);
    for (Field field : Field.values()) {
      if (text.startsWith(field.label() + "\0")) {
        fields.put(field, text.substring(field.label().length() + 1));
        return true;
      }
    }
    return false;
  }

  private static String take(ByteBuffer in, int count) {
    byte[] bytes = new byte[count];
    in.get(bytes);
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static TriscanException damaged(String how) {
    return TriscanException.file("is a damaged .ffx file: " + how + "; copy or decode it again");
  }

  private static TriscanException newer(String what) {
    return TriscanException.file("is an .ffx file with " + what + ", which needs a newer triscan");
  }
}
