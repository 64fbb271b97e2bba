package org.triscan.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A picture's way from station to station, as lines of its header's History. */
public final class History {
  private static final String RECEIVED = "Received in ";
  private static final String RETRANSMITTED = "Retransmitted in ";
  private static final int MOST_DROPOUTS = 6;

  private History() {}

  /** Takes the time of reception as words to follow the mode, or none. */
  public static Header received(Reception reception, String when) {
    return reception
        .header()
        .logged(
            RECEIVED
                + reception.mode().name()
                + when
                + ", SNR "
                + Text.number(reception.measured().snrDb(), 0)
                + " dB");
  }

  /** Whether the picture came over the air since it was last sent. */
  public static boolean wasReceived(Header header) {
    return lastReception(lines(header)) >= 0;
  }

  /**
   * The header of a received picture, made ready to be sent on. The last hop's time and place leave
   * their fields for History, and the dropout record joins them, since a signal has no other room
   * for it.
   */
  public static Header closed(Header header, List<Dropout> dropouts) {
    List<String> lines = lines(header);
    int received = lastReception(lines);
    if (received < 0) {
      return header;
    }
    String hop = hop(header);
    if (!hop.isEmpty() && (received == 0 || !lines.get(received - 1).startsWith(RETRANSMITTED))) {
      lines.add(received, "Sent" + hop);
    }
    Header out =
        header
            .with(Field.HISTORY, String.join("\n", lines))
            .with(Field.XMIT_DATE, "")
            .with(Field.XMIT_TIME, "")
            .with(Field.XMIT_LOCATION, "");
    return dropouts.isEmpty() ? out : out.logged(describe(dropouts));
  }

  /** Takes the fields that this station has set. */
  public static Header retransmitted(Header header, Mode mode, Header own) {
    return header.logged(RETRANSMITTED + mode.name() + hop(own));
  }

  private static List<String> lines(Header header) {
    return new ArrayList<>(header.get(Field.HISTORY).lines().toList());
  }

  private static int lastReception(List<String> lines) {
    int at = lines.size() - 1;
    while (at >= 0
        && !lines.get(at).startsWith(RECEIVED)
        && !lines.get(at).startsWith(RETRANSMITTED)) {
      at--;
    }
    return at >= 0 && lines.get(at).startsWith(RECEIVED) ? at : -1;
  }

  private static String hop(Header header) {
    return words(" by ", header, Field.CALL_SIGN, Field.NAME)
        + words(" at ", header, Field.XMIT_DATE, Field.XMIT_TIME)
        + words(" from ", header, Field.XMIT_LOCATION);
  }

  /** On one line, so that a value cannot pass for an entry of its own. */
  private static String words(String lead, Header header, Field... fields) {
    String value =
        Stream.of(fields)
            .map(header::get)
            .collect(Collectors.joining(" "))
            .replaceAll("\\R", " ")
            .strip();
    return value.isEmpty() ? "" : lead + value;
  }

  private static String describe(List<Dropout> dropouts) {
    return dropouts.stream()
        .limit(MOST_DROPOUTS)
        .map(drop -> "field " + drop.field() + " rows " + drop.firstRow() + "-" + drop.lastRow())
        .collect(
            Collectors.joining(
                ", ",
                "Dropouts filled: ",
                dropouts.size() > MOST_DROPOUTS
                    ? " and " + (dropouts.size() - MOST_DROPOUTS) + " more"
                    : ""));
  }
}
