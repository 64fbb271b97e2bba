package org.triscan.cli.options;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.triscan.cli.run.Context;
import org.triscan.cli.run.Environment;
import org.triscan.cli.run.Still;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.picture.PictureReader;
import org.triscan.formats.text.MetaFile;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.TriscanException;
import picocli.CommandLine.Option;

/** The options that fill in a header. */
public final class HeaderOptions {
  @Option(
      names = "--meta",
      order = 20,
      paramLabel = "KEY=VALUE",
      description =
          "A header field: callsign, name, xmittime, xmitdate, xmitlocation, imagetime, imagedate, imagelocation, imageid, history, owner, title or description. May be repeated.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--meta-file",
      order = 21,
      paramLabel = "FILE",
      description =
          "Header fields from KEY=VALUE lines, or from JSON as 'header --json' prints it.")
  @Nullable String file;

  @Option(
      names = "--stamp",
      order = 22,
      description = "Record the time of sending, in UTC; SOURCE_DATE_EPOCH overrides the clock.")
  public boolean stamp;

  @Option(
      names = "--meta-from-picture",
      order = 23,
      description =
          "Fill empty fields from the picture's own date, description and copyright, or from a decoded PNG's header.")
  boolean fromPicture;

  @Option(
      names = "--meta-gps",
      order = 24,
      description = "As --meta-from-picture, and send where the picture was taken too.")
  boolean withPlace;

  /** A picture, with as much of its file's text as is asked for. */
  public Still read(Input input) {
    if (input.content() != Content.PICTURE || !(fromPicture || withPlace)) {
      return Still.read(input);
    }
    PictureReader.Described file = PictureReader.described(input);
    return new Still(file.picture(), file.header(withPlace).text(), List.of());
  }

  /**
   * What the options do to the header that a picture came with. The file is read, and every value
   * checked, at once.
   */
  public UnaryOperator<Header> editor(Context context) {
    Environment environment = context.environment();
    Header given = file == null ? Header.EMPTY : context.read(file, MetaFile::read);
    Header all = stamp ? stamped(given, now(environment)) : given;
    Values.withFields(all, settings).checked();
    return header -> Values.withFields(header.with(all), settings).checked();
  }

  private static Header stamped(Header header, OffsetDateTime time) {
    return header
        .with(Field.XMIT_DATE, time.format(DateTimeFormatter.ISO_LOCAL_DATE))
        .with(Field.XMIT_TIME, time.format(DateTimeFormatter.ISO_LOCAL_TIME));
  }

  public static OffsetDateTime now(Environment environment) {
    String epoch = environment.variables().getOrDefault("SOURCE_DATE_EPOCH", "");
    try {
      return Instant.ofEpochSecond(
              epoch.isEmpty() ? Instant.now().getEpochSecond() : Long.parseLong(epoch.strip()))
          .atOffset(ZoneOffset.UTC);
    } catch (NumberFormatException | DateTimeException e) {
      throw TriscanException.usage(
          "SOURCE_DATE_EPOCH must be a count of seconds since 1970, not '" + epoch + "'");
    }
  }
}
