package org.triscan.cli.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import org.triscan.Modes;
import org.triscan.cli.messages.Messages;
import org.triscan.cli.run.Context;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Picture;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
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

  synchronized void add(String input, Entry entry, Header header, Picture picture) {
    long seconds = (long) entry.seconds();
    String day =
        entry.time().map(time -> time.toString().substring(0, 19).replace('T', ' ')).orElse("");
    String facts =
        fact("Time", day.isEmpty() ? "" : day + " UTC")
            + fact(
                "From",
                (Double.isNaN(entry.seconds())
                        ? ""
                        : String.format(
                            Locale.ROOT,
                            "%d:%02d:%02d in ",
                            seconds / 3600,
                            seconds / 60 % 60,
                            seconds % 60))
                    + input)
            + fact(
                "Sent", (header.get(Field.XMIT_DATE) + " " + header.get(Field.XMIT_TIME)).strip())
            + fact(
                "Frequency",
                Double.isNaN(entry.frequencyHz()) ? "" : Text.hertz(Math.rint(entry.frequencyHz())))
            + fact(
                "Mode", entry.mode() + (entry.warnings().contains("incomplete") ? ", in part" : ""))
            + fact("SNR", number(entry.snrDb(), 0, " dB"))
            + fact("Quality", number(entry.qualityDb(), 0, " dB"))
            + fact("Warnings", entry.warnings())
            + fact("Call sign", header.get(Field.CALL_SIGN))
            + fact("Title", header.get(Field.TITLE));
    String keys =
        key("file", input)
            + key("day", day)
            + key("time", number(entry.seconds(), 3, ""))
            + key("frequency", number(entry.frequencyHz(), 0, ""))
            + key("mode", entry.mode())
            + key("snr", number(entry.snrDb(), 1, ""))
            + key("quality", number(entry.qualityDb(), 1, ""))
            + key("call", header.get(Field.CALL_SIGN));
    write(
        "<figure"
            + keys
            + "><img alt=\"Picture "
            + ++count
            + "\" style=\"aspect-ratio:"
            + Text.number(
                picture.width() * Modes.named(entry.mode()).pixelAspect() / picture.height(), 4)
            + "\" src=\"data:image/jpeg;base64,"
            + Base64.getEncoder().encodeToString(PictureType.JPEG.encode(picture))
            + "\"><figcaption><dl>"
            + facts
            + "</dl></figcaption></figure>\n");
  }

  /** Takes a PNG that triscan wrote earlier. */
  void add(String name, Input input) {
    PictureReader.Described file = PictureReader.described(input);
    Entry.read(file.texts())
        .ifPresentOrElse(
            entry -> add(name, entry, file.header(false), Picture.copyOf(file.picture())),
            () -> input.note("skipped, as it is no PNG that triscan received"));
  }

  private static String number(double value, int decimals, String unit) {
    return Double.isNaN(value) ? "" : Text.number(value, decimals) + unit;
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
