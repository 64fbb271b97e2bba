package org.triscan.fastfax;

import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.triscan.signal.Field;
import org.triscan.signal.Header;
import org.triscan.signal.HeaderRecords;
import org.triscan.signal.Text;
import org.triscan.signal.TriscanException;

/** A variant as the header's parameter fields, and back. */
public final class HeaderParameters {
  private static final List<Field> FIELDS = Field.range(Field.MODE, Field.CHROMA_ID);
  private static final List<Field> LINE_ORDER =
      List.of(
          Field.PAD,
          Field.H_SYNC,
          Field.PAD,
          Field.LUMA_PERIOD,
          Field.PAD,
          Field.CHROMA_ID,
          Field.PAD,
          Field.H_SYNC,
          Field.PAD,
          Field.CHROMA_PERIOD);

  private HeaderParameters() {}

  public static Header of(FastFax format) {
    Map<Field, String> fields = new EnumMap<>(Field.class);
    boolean stretched = format.width() != 4 * format.lumaCycles();
    double channelHz =
        format.sideband() == Sideband.SSB ? format.video().zero() : format.channel().widthHz();
    fields.put(Field.MODE, format.color() ? "Color" : "B+W");
    fields.put(Field.ORIENTATION, format.portrait() ? "Portrait" : "Landscape");
    fields.put(Field.MOD_BW, format.sideband() + Text.number(channelHz, 3));
    fields.put(Field.CHROMA_ID, Layout.ID_HALF + "+" + Layout.ID_HALF);
    fields.put(
        Field.RESAMPLE_CLOCK,
        stretched ? Text.number(format.width() * format.pilotHz() / format.lumaCycles(), 0) : "");
    BiConsumer<Field, Number> put =
        (field, value) -> fields.put(field, Text.number(value.doubleValue(), 3));
    put.accept(Field.WIDTH, format.width());
    put.accept(Field.HEIGHT, format.height());
    put.accept(Field.LINES_PER_FIELD, format.height() / Layout.FIELDS);
    put.accept(Field.INTERLACE, Layout.FIELDS);
    put.accept(Field.LUMA_DOT_CLOCK, format.clockHz() / 2);
    put.accept(Field.CHROMA_DOT_CLOCK, format.clockHz());
    put.accept(Field.PILOT, format.pilotHz());
    put.accept(Field.V_SYNC, Layout.FIELDS * Layout.SLOT);
    put.accept(Field.H_SYNC, Layout.H_SYNC);
    put.accept(Field.PAD, Layout.PAD);
    put.accept(Field.LUMA_PERIOD, format.lumaCycles());
    put.accept(Field.CHROMA_PERIOD, format.chromaCycles());
    put.accept(Field.FRONT_PORCH, Layout.FRONT_PORCH);
    return new Header(fields);
  }

  /** Only the fields that the syncs show, for a signal whose header is missing. */
  public static Header measured(FastFax format) {
    Map<Field, String> fields = new EnumMap<>(of(format).fields());
    fields
        .keySet()
        .retainAll(
            List.of(
                Field.MODE,
                Field.WIDTH,
                Field.HEIGHT,
                Field.LINES_PER_FIELD,
                Field.PILOT,
                Field.LUMA_PERIOD));
    return new Header(fields);
  }

  /** The variant that a header describes, if it describes one within the limits. */
  public static Optional<FastFax> parse(Header header) {
    try {
      double clockHz = Double.parseDouble(header.get(Field.PILOT)) * Layout.TICKS;
      String modulation = header.get(Field.MOD_BW);
      Sideband sideband =
          Sideband.valueOf(modulation.substring(0, Math.min(3, modulation.length())));
      return Optional.of(
          new FastFax(
                  clockHz,
                  Integer.parseInt(header.get(Field.WIDTH)),
                  Integer.parseInt(header.get(Field.HEIGHT)),
                  Integer.parseInt(header.get(Field.LUMA_PERIOD)),
                  header.get(Field.MODE).equals("Color"),
                  header.get(Field.ORIENTATION).equals("Portrait"),
                  sideband,
                  FastFax.videoFor(
                      sideband.cutoffHz(Double.parseDouble(modulation.substring(3)), clockHz)))
              .checked());
    } catch (IllegalArgumentException | TriscanException unusable) {
      return Optional.empty();
    }
  }

  /** The first two records of the paper's string, with its opening GS. */
  static byte[] records(Header header) {
    String order =
        String.join(
            String.valueOf(HeaderRecords.US), LINE_ORDER.stream().map(Field::label).toList());
    return (HeaderRecords.GS + HeaderRecords.join(header, FIELDS) + HeaderRecords.RS + order)
        .getBytes(StandardCharsets.UTF_8);
  }

  static Header parseRecords(byte[] bytes) {
    return HeaderRecords.split(HeaderRecords.records(bytes).get(0), FIELDS);
  }
}
