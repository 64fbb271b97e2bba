package org.triscan.fastfax;

import java.nio.charset.StandardCharsets;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
    fields.put(Field.CHROMA_ID, format.geometry().idHalf() + "+" + format.geometry().idHalf());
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
    put.accept(Field.V_SYNC, format.geometry().vSync());
    put.accept(Field.H_SYNC, format.geometry().hSync());
    put.accept(Field.PAD, format.geometry().pad());
    put.accept(Field.LUMA_PERIOD, format.lumaCycles());
    put.accept(Field.CHROMA_PERIOD, format.chromaCycles());
    put.accept(Field.FRONT_PORCH, format.geometry().frontPorch());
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
      return Optional.of(variant(header));
    } catch (IllegalArgumentException | TriscanException unusable) {
      return Optional.empty();
    }
  }

  /** Why a header cannot be followed. */
  public static Optional<String> problem(Header header) {
    try {
      variant(header);
      return Optional.empty();
    } catch (TriscanException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    } catch (IllegalArgumentException e) {
      return Optional.of(
          "its Pilot '"
              + header.get(Field.PILOT)
              + "' or its ModBW '"
              + header.get(Field.MOD_BW)
              + "' is not understood");
    }
  }

  private static FastFax variant(Header header) {
    ToIntFunction<Field> count =
        field -> {
          TriscanException.require(
              header.get(field).matches("\\d{1,6}"),
              field.label() + " '" + header.get(field) + "' is not a whole number");
          return Integer.parseInt(header.get(field));
        };
    Matcher halves = Pattern.compile("(\\d{1,3})\\+\\1").matcher(header.get(Field.CHROMA_ID));
    TriscanException.require(
        halves.matches(), "ChromaID '" + header.get(Field.CHROMA_ID) + "' is not two equal halves");
    TriscanException.require(
        count.applyAsInt(Field.INTERLACE) == Layout.FIELDS,
        "Interlace must be 3, not " + header.get(Field.INTERLACE));
    double clockHz = Double.parseDouble(header.get(Field.PILOT)) * Layout.TICKS;
    String modulation = header.get(Field.MOD_BW);
    Sideband sideband = Sideband.valueOf(modulation.substring(0, Math.min(3, modulation.length())));
    Geometry geometry =
        new Geometry(
            count.applyAsInt(Field.V_SYNC),
            count.applyAsInt(Field.H_SYNC),
            count.applyAsInt(Field.PAD),
            count.applyAsInt(Field.FRONT_PORCH),
            Integer.parseInt(halves.group(1)));
    FastFax format =
        new FastFax(
                clockHz,
                count.applyAsInt(Field.WIDTH),
                count.applyAsInt(Field.HEIGHT),
                count.applyAsInt(Field.LUMA_PERIOD),
                header.get(Field.MODE).equals("Color"),
                header.get(Field.ORIENTATION).equals("Portrait"),
                sideband,
                FastFax.videoFor(
                    sideband.cutoffHz(Double.parseDouble(modulation.substring(3)), clockHz),
                    clockHz),
                geometry)
            .checked();
    TriscanException.require(
        !format.color() || count.applyAsInt(Field.CHROMA_PERIOD) == format.chromaCycles(),
        "ChromaPeriod must be half of LumaPeriod, not " + header.get(Field.CHROMA_PERIOD));
    return format;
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
