package org.triscan.formats.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.signal.Field;
import org.triscan.tv.sound.Timed;

class TextFilesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "41c3a9",
        "efbbbf41c3a91a",
        "feff004100e9",
        "004100e9",
        "fffe4100e900",
        "4100e900",
        "fffe000041000000e9000000",
        "0000feff00000041000000e9"
      })
  void eachUnicodeFormIsRecognized(String hex) {
    assertThat(TextFile.decode(Bytes.hex(hex))).isEqualTo("Aé");
  }

  @Test
  void captionsAreReadWithoutTheirSettings() {
    List<Timed> cues =
        Captions.read(
            Bytes.pipe(
                "WEBVTT\n\n00:01.500 --> 00:02.000 line:0\nOne\ntwo\n\n7\n01:02:03,004 --> 01:02:04,000\nLast"));
    assertThat(cues)
        .map(cue -> cue.seconds() + " " + cue.milliseconds() + " " + Bytes.text(cue.bytes()))
        .containsExactly("1.5 500 One\ntwo", "3723.004 996 Last");
  }

  @Test
  void badCaptionsAreNamedByTheirLine() {
    Input damaged =
        Bytes.pipe("stray\n\n1\n00:02.000 --> 00:0x.000\nx\n\n2\n00:03.000 -> 00:04.000\ny");
    List<String> said = Bytes.notices(damaged);
    assertThat(Captions.read(damaged)).map(cue -> Bytes.text(cue.bytes())).containsExactly("y");
    assertThat(said)
        .map(line -> line.replaceAll("\\D*(\\d+).*", "$1"))
        .containsExactly("1", "4", "8");
    assertThatThrownBy(
            () ->
                Captions.read(
                    Bytes.pipe("00:01.000 --> 00:02.000\n", "x".repeat(Timed.MOST_BYTES + 1))))
        .hasMessageContaining("line 1 is past the limit");
    assertThat(Captions.read(Bytes.pipe("00:01.000 --> 00:02.000\n", "x".repeat(Timed.MOST_BYTES))))
        .hasSize(1);
    assertThatThrownBy(() -> Captions.read(Bytes.pipe("words")))
        .hasMessageContaining("no captions");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1^^~00:00:00,000 --> 00:00:00,100^^~One^^~^^~2^^~00:00:00,100 --> 00:00:00,200^^~Two|100 One;100 Two",
        "1~00:00:00,000 --> 00:00:00,100~One~~1984~~2~00:00:00,100 --> 00:00:00,200~a --> b|100 One/1984;100 a --> b",
        "1~00:00:00,000 --> 00:00:00,100~One~2~0:0:0.1 --> 0:0:0.200 X1:5~Two|100 One;199 Two",
        "1~00:00:00,000 --> 00:00:00,000~Zero~~2~00:00:00,300 --> 00:00:00,300~Two|300 Zero;2000 Two",
        "WEBVTT~Kind: captions~~NOTE a~note~~id~00:00.000 --> 00:00.100 align:start~ ~hello|100 hello"
      })
  void untidyCaptionsAreReadWhole(String file, String wanted) {
    Input input = Bytes.pipe(file.replace('~', '\n').replace('^', '\r'));
    List<String> said = Bytes.notices(input);
    assertThat(Captions.read(input))
        .map(cue -> cue.milliseconds() + " " + Bytes.text(cue.bytes()).replace('\n', '/'))
        .containsExactly(wanted.split(";", -1));
    assertThat(said).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "WEBVTT|<v Ann>Salt &amp; <i.loud>pepper</i> &gt;&gt; go</v>|Salt & <i>pepper</i> >> go|Salt &amp; <i>pepper</i> &gt;&gt; go",
        "WEBVTT|&lt;b&gt; is &amp;lt;b&#62;|<\u2060b> is &lt;b>|&lt;b&gt; is &amp;lt;b&gt;",
        "''|{\\an8}<font color=red>1 < 2</font> & <I>so</I> &amp;|{\\an8}<font color=red>1 < 2</font> & <I>so</I> &amp;|1 &lt; 2 &amp; <i>so</i> &amp;amp;"
      })
  void markupIsConvertedAndTextStaysText(String head, String text, String srt, String webVtt) {
    List<Timed> cues = Captions.read(Bytes.pipe(head, "\n\n00:00.000 --> 00:01.000\n", text));
    assertThat(new String(Captions.write(cues, false), StandardCharsets.UTF_8))
        .endsWith("\n" + srt + "\n\n");
    assertThat(new String(Captions.write(cues, true), StandardCharsets.UTF_8))
        .endsWith("\n" + webVtt + "\n\n");
  }

  @Test
  void writtenCaptionsCannotStartCuesOfTheirOwn() {
    List<Timed> cues =
        List.of(
            new Timed(Timed.Kind.CAPTION, -1, 1500, 0, Bytes.of("a\n\nb --> c\7d")),
            new Timed(Timed.Kind.CAPTION, 3723.004, 996, 0, Bytes.of("e")));
    assertThat(Bytes.text(Captions.write(cues, false)))
        .isEqualTo(
            "1\n00:00:00,000 --> 00:00:00,500\na\nb -> c d\n\n2\n01:02:03,004 --> 01:02:04,000\ne\n\n");
    assertThat(Bytes.text(Captions.write(cues.subList(1, 2), true)))
        .isEqualTo("WEBVTT\n\n01:02:03.004 --> 01:02:04.000\ne\n\n");
  }

  @Test
  void jsonIsOneLineWithPlainNumbersAndNoControls() {
    Object value =
        Json.object(
            "b",
            List.of(Json.rounded(1.2345e-7, 9), Json.rounded(Double.NaN, 1), Optional.of(true)),
            "a",
            "\n" + (char) 0x7F + (char) 0x9F + (char) 0xA0);
    assertThat(Json.write(value))
        .isEqualTo(
            "{\"b\":[0.000000123,null,true],\"a\":\"\\n\\u007f\\u009f" + (char) 0xA0 + "\"}");
  }

  @Test
  void jsonNumbersStayAsWritten() {
    assertThat(Json.parseObject("{\"a\":[1.10,null,],/* note */\"b\":{}}"))
        .isEqualTo(Map.of("a", List.of("1.10", Optional.empty()), "b", Map.of()));
  }

  @Test
  void aCommentAfterAValueIsOneOnlyWhereItCannotBeMeant() {
    Input input =
        Bytes.pipe(
            "; note\nexport CallSign=N0CALL # mine\nOwner='A # B' ; quoted\nTitle=Take #2\n");
    List<String> said = Bytes.notices(input);
    assertThat(MetaFile.read(input).fields())
        .isEqualTo(Map.of(Field.CALL_SIGN, "N0CALL", Field.OWNER, "A # B", Field.TITLE, "Take #2"));
    assertThat(said).singleElement().asString().startsWith("warning: line 4:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | is empty",
        "Title=a~=b | line 2 is not KEY=VALUE",
        "Title=a~title=b | line 2: Title is given twice",
        "Titel=a | line 1: unknown",
        "[] | one JSON object",
        "{} {} | one JSON object",
        "{\"Title\":[]} | must be text",
        "{\"Title\":1,~\"Title\":1} | not valid JSON at line 2"
      })
  void badFieldsAreExplained(String lines, String problem) {
    assertThatThrownBy(() -> MetaFile.read(Bytes.pipe(lines.replace('~', '\n'))))
        .hasMessageContaining(problem);
  }

  @Test
  void lineBreaksWithinASubRipLineAreBreaks() {
    assertThat(Captions.read(Bytes.pipe("1\n00:00:00,000 --> 00:00:01,000\na<br>b\\Nc\n")))
        .map(cue -> Bytes.text(cue.bytes()))
        .containsExactly("a\nb\nc");
  }
}
