package org.triscan.formats;

import java.nio.charset.StandardCharsets;
import org.triscan.dsp.Internal;

/** What a file is, as its first bytes show. */
public enum Content {
  EMPTY,
  PICTURE,
  FFX,
  Y4M,
  WAV,
  FLAC,
  MP3,
  /** Ogg, whether it holds Vorbis or Opus. */
  VORBIS,
  AU_OR_AIFF,
  SIGMF_META,
  TAR,
  /** Raw samples, or a format that only ffmpeg reads. */
  UNKNOWN;

  @Internal public static final int SIGNATURE_BYTES = 512;

  /** What an .ffx file starts with. */
  @Internal public static final String FFX_MAGIC = "\u0089FFX";

  static Content of(byte[] head) {
    String text = new String(head, StandardCharsets.ISO_8859_1);
    if (text.isEmpty()) {
      return EMPTY;
    }
    if (text.startsWith(FFX_MAGIC)) {
      return FFX;
    }
    if (text.startsWith("YUV4MPEG2")) {
      return Y4M;
    }
    if (startsWithAny(text, "RIFF", "RF64", "BW64", "RIFX") && text.startsWith("WAVE", 8)) {
      return WAV;
    }
    if (startsWithAny(
            text, "\u0089PNG", "\u00ff\u00d8\u00ff", "GIF8", "II*\0", "MM\0*", "II+\0", "MM\0+")
        || (text.startsWith("RIFF") && text.startsWith("WEBP", 8))
        || (text.startsWith("BM") && text.startsWith("\0\0\0\0", 6))) {
      return PICTURE;
    }
    if (text.startsWith("fLaC")) {
      return FLAC;
    }
    if (text.startsWith("OggS")) {
      return VORBIS;
    }
    if (text.startsWith(".snd") || (text.startsWith("FORM") && text.startsWith("AIF", 8))) {
      return AU_OR_AIFF;
    }
    if (text.startsWith("ustar", 257)) {
      return TAR;
    }
    if (text.startsWith("ID3") || (head.length > 3 && head[0] == -1 && (head[1] & 0xE6) == 0xE2)) {
      return MP3;
    }
    return text.contains("{") && (text.contains("\"core:") || text.contains("\"global\""))
        ? SIGMF_META
        : UNKNOWN;
  }

  private static boolean startsWithAny(String text, String... starts) {
    for (String start : starts) {
      if (text.startsWith(start)) {
        return true;
      }
    }
    return false;
  }

  @Internal
  public boolean isSignal() {
    return !isPicture() && this != Y4M;
  }

  public boolean isPicture() {
    return this == PICTURE || this == FFX;
  }
}
