package org.triscan.cli.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.run.Context;
import org.triscan.formats.Output;
import org.triscan.formats.Recording;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Picture;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.Reception;
import org.triscan.signal.Text;

/**
 * One page with every picture of a run. Each is written as it comes, so memory does not follow
 * their number.
 */
final class Gallery implements AutoCloseable {
  private static final String MARK = "<!-- pictures -->";

  private final Output output;
  private final String end;
  private int count;

  Gallery(String name, Context context) {
    String page;
    try (InputStream in =
        Objects.requireNonNull(Gallery.class.getResourceAsStream("gallery.html"))) {
      page = new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    end = page.substring(page.indexOf(MARK) + MARK.length());
    output = context.create(name);
    write(page.substring(0, page.indexOf(MARK)));
  }

  synchronized void add(String input, Reception found, Picture picture, Recording recording) {
    Header header = found.header();
    double seconds = found.measured().startSeconds();
    double hz = recording.frequencyHz(found);
    String clock =
        String.format(
            Locale.ROOT,
            "%d:%02d:%02d",
            (long) seconds / 3600,
            (long) seconds / 60 % 60,
            (long) seconds % 60);
    String sent = (header.get(Field.XMIT_DATE) + " " + header.get(Field.XMIT_TIME)).strip();
    String facts =
        fact("Time", clock + " in " + input)
            + fact("Sent", sent)
            + fact("Frequency", Text.hertz(Math.rint(hz)))
            + fact("Mode", found.mode().name() + (found.complete() ? "" : ", in part"))
            + fact("SNR", Text.number(found.measured().snrDb(), 0) + " dB")
            + fact("Quality", Text.number(found.qualityDb(), 0) + " dB")
            + fact(
                "Warnings",
                found.codedWarnings().stream()
                    .map(warning -> Text.name(warning.code()))
                    .distinct()
                    .collect(Collectors.joining(", ")))
            + fact("Call sign", header.get(Field.CALL_SIGN))
            + fact("Title", header.get(Field.TITLE));
    String keys =
        key("file", input)
            + key("time", Text.number(seconds, 3))
            + key("frequency", Text.number(hz, 0))
            + key("mode", found.mode().name())
            + key("snr", Text.number(found.measured().snrDb(), 1))
            + key("quality", Text.number(found.qualityDb(), 1))
            + key("call", header.get(Field.CALL_SIGN));
    write(
        "<figure"
            + keys
            + "><img alt=\"Picture "
            + ++count
            + "\" style=\"aspect-ratio:"
            + Text.number(picture.width() * found.mode().pixelAspect() / picture.height(), 4)
            + "\" src=\"data:image/jpeg;base64,"
            + Base64.getEncoder().encodeToString(PictureType.JPEG.encode(picture))
            + "\"><figcaption><dl>"
            + facts
            + "</dl></figcaption></figure>\n");
  }

  private static String fact(String name, String value) {
    return value.isEmpty() ? "" : "<dt>" + name + "</dt><dd>" + escaped(value) + "</dd>";
  }

  private static String key(String name, String value) {
    return " data-" + name + "=\"" + escaped(value) + "\"";
  }

  private static String escaped(String text) {
    return Messages.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private void write(String html) {
    output.write(html.getBytes(UTF_8));
  }

  /** A page without pictures is not written. */
  void finish() {
    if (count > 0) {
      write(end);
      output.commit();
    }
  }

  @Override
  public void close() {
    output.close();
  }
}
