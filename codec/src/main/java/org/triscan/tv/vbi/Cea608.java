package org.triscan.tv.vbi;

import java.util.List;

/**
 * The codes and the characters of CEA-608's first caption channel. A pair has its first byte high,
 * and no parity.
 */
final class Cea608 {
  static final int ROWS = 15;
  static final int COLUMNS = 32;

  static final int RESUME_LOADING = 0x1420;
  static final int BACKSPACE = 0x1421;
  static final int DELETE_TO_END_OF_ROW = 0x1424;
  static final int ROLL_UP_2 = 0x1425;
  static final int ROLL_UP_3 = 0x1426;
  static final int ROLL_UP_4 = 0x1427;
  static final int RESUME_DIRECT = 0x1429;
  static final int TEXT_RESTART = 0x142A;
  static final int RESUME_TEXT = 0x142B;
  static final int ERASE_DISPLAYED = 0x142C;
  static final int CARRIAGE_RETURN = 0x142D;
  static final int ERASE_LOADED = 0x142E;
  static final int END_OF_CAPTION = 0x142F;

  /** Plus 1 to 3 columns. */
  static final int TAB = 0x1720;

  /** Single bytes from 0x20. It is ASCII but for ten places. */
  static final String BASIC =
      " !\"#$%&'()á+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[é]íóúabcdefghijklmnopqrstuvwxyzç÷Ññ█";

  static final int SPECIAL_FROM = 0x1130;
  static final String SPECIAL = "®°½¿™¢£♪à èâêîôû";

  /**
   * From 0x1220 and from 0x1320. Each takes the place of the character before it, which an older
   * decoder shows instead.
   */
  static final String EXTENDED =
      "ÁÉÓÚÜü‘¡*’—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤¦ÅåØø┌┐└┘";

  /** Each row's preamble address code, with no indent and no style. */
  static final List<Integer> PREAMBLES =
      List.of(
          0x1140, 0x1160, 0x1240, 0x1260, 0x1540, 0x1560, 0x1640, 0x1660, 0x1740, 0x1760, 0x1040,
          0x1340, 0x1360, 0x1440, 0x1460);

  private Cea608() {}

  static boolean isControl(int pair) {
    return pair >= 0x1000 && pair < 0x2000;
  }

  /** Both bytes with the top bit that makes their parity odd. */
  static int withParity(int pair) {
    return pair | (isOdd(pair >> 8) ? 0 : 0x8000) | (isOdd(pair) ? 0 : 0x80);
  }

  static boolean isOdd(int lowByte) {
    return Integer.bitCount(lowByte & 0xFF) % 2 == 1;
  }

  /** Whether two bytes, with or without their parity, begin with a letter. */
  static boolean isText(int pair) {
    return (pair >> 8 & 0x7F) >= 0x20;
  }
}
