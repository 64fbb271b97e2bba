package org.triscan.formats.text;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts a cue's markup. Cues are held as SubRip has them: plain text, with tags for italic,
 * bold, underline and fonts. Text that would pass for a tag or an entity there has a word joiner
 * after its first character, which does not show.
 */
final class CaptionMarkup {
  private static final String JOINER = "\u2060";
  private static final Pattern STYLE = Pattern.compile("(?i)<(/?[ibu])(?:\\.[^<>\\s]*)?>");
  private static final Pattern SRT_ONLY =
      Pattern.compile("(?i)</?(?:s|font)(?:\\s[^<>]*)?>|\\{\\\\[^{}]*}");
  private static final Pattern ENTITY =
      Pattern.compile("&(amp|lt|gt|quot|apos|nbsp|lrm|rlm|#\\d{1,7}|#[xX]\\p{XDigit}{1,6});");
  private static final Map<String, String> NAMED =
      Map.of(
          "amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'", "nbsp", "\u00A0", "lrm",
          "\u200E", "rlm", "\u200F");

  private CaptionMarkup() {}

  static String fromSrt(String text) {
    return guarded(ENTITY, text)
        .replaceAll("(?i)<br ?/?>|(?-i:\\\\N)", "\n")
        .replaceAll("\n+", "\n");
  }

  /** Voices, classes and times within a cue are dropped, as SubRip has none. */
  static String fromWebVtt(String text) {
    return Pattern.compile("(<[/\\w][^<>]*>)|(?:[^<]++|<(?![/\\w][^<>]*>))++")
        .matcher(text)
        .replaceAll(
            part ->
                Matcher.quoteReplacement(
                    part.group(1) == null
                        ? guarded(
                            ENTITY, guarded(SRT_ONLY, guarded(STYLE, unescaped(part.group()))))
                        : STYLE.matcher(part.group()).matches()
                            ? STYLE.matcher(part.group()).replaceAll("<$1>")
                            : ""));
  }

  /**
   * An entity that is not guarded comes from a signal whose sender kept WebVTT's text as it was.
   */
  static String toSrt(String text) {
    return unescaped(text).replace("&" + JOINER, "&");
  }

  static String toWebVtt(String text) {
    String plain = SRT_ONLY.matcher(text).replaceAll("");
    StringBuilder out = new StringBuilder();
    int at = 0;
    for (Matcher tag = STYLE.matcher(plain); tag.find(); at = tag.end()) {
      out.append(escaped(plain.substring(at, tag.start())))
          .append('<')
          .append(tag.group(1).toLowerCase(Locale.ROOT))
          .append('>');
    }
    return out + escaped(plain.substring(at));
  }

  private static String escaped(String text) {
    return unescaped(text)
        .replace(JOINER, "")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }

  private static String guarded(Pattern markup, String text) {
    return markup
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group().charAt(0) + JOINER + found.group().substring(1)));
  }

  private static String unescaped(String text) {
    return ENTITY
        .matcher(text)
        .replaceAll(
            found -> {
              String name = found.group(1);
              int code =
                  name.matches("#[xX].*")
                      ? Integer.parseInt(name.substring(2), 16)
                      : name.startsWith("#") ? Integer.parseInt(name.substring(1)) : -1;
              return Matcher.quoteReplacement(
                  NAMED.getOrDefault(
                      name,
                      Character.isValidCodePoint(code) ? Character.toString(code) : "\uFFFD"));
            });
  }
}
