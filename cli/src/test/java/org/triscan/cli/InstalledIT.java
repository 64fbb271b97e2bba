package org.triscan.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The program as users get it: the archive on the PATH, and the checkout's launcher. */
@Execution(ExecutionMode.CONCURRENT)
@Tag("slow")
class InstalledIT {
  @TempDir static Path home;
  @TempDir Path folder;

  @BeforeAll
  static void unpack() {
    Outside.sh(
        home, "tar xzf \"$1\"/cli/target/triscan-*.tar.gz --strip-components=1", Outside.ROOT);
  }

  private String sh(String script, Object... args) {
    return Outside.sh(
        folder,
        "export PATH='" + home + "/bin':$PATH XDG_CACHE_HOME='" + home + "/cache'; " + script,
        args);
  }

  @ParameterizedTest
  @CsvSource({
    "batch, zoneplate.png",
    "pipeline, nb_read_frames=24",
    "golden, changed.wav differs from",
    "recording, N0CALL",
    "parallel, multiburst.png",
    "library, pd50.png"
  })
  void everyExampleRuns(String name, String printed) {
    Outside.needs(
        name.equals("pipeline")
            ? new String[] {"sox", "ffmpeg"}
            : name.equals("parallel") ? new String[] {"parallel"} : new String[0]);
    assertThat(sh("\"$1\"", home.resolve("examples/" + name + ".sh"))).contains(printed);
  }

  @Test
  void theArchivesAreComplete() {
    Outside.needs("unzip");
    assertThat(sh("unzip -l \"$1\"/cli/target/triscan-*.zip", Outside.ROOT))
        .contains(
            "bin/triscan.cmd",
            "lib/triscan.jar",
            "lib/jvm.options",
            "man/man1/triscan-decode.1",
            "man/man5/ffx.5",
            "completion/triscan.bash",
            "LICENSE");
    assertThat(
            sh(
                "cd \"$1\"; grep -oE '[A-Za-z0-9.-]+[.]txt' NOTICE | while read -r name; do test -s licenses/$name; echo $name; done",
                home))
        .hasLineCount(9);
  }

  @Test
  void theCheckoutsLauncherWorksThroughASymlinkAndKeepsStandardOutputClean() {
    Outside.needs("mvn");
    // In a copy, since its build would disturb the one that is running.
    sh(
        "mkdir 'a b'; tar c -C \"$1\" --exclude=target --exclude=.git . | tar x -C 'a b'; ln -s 'a b/triscan' link",
        Outside.ROOT);
    assertThat(
            sh(
                "export TRISCAN_CACHE=off; ./link --version 2>err; grep -q building err; ./link --version"))
        .matches("(triscan [\\d.]+\\n){2}");
  }

  @ParameterizedTest
  @CsvSource({
    "JAVA_TOOL_OPTIONS, -XX:+UseG1GC",
    "JAVA_OPTS, -XX:+UseParallelGC -Xmx64m",
    "_JAVA_OPTIONS, -XX:+UseG1GC"
  })
  void aUsersCollectorIsTaken(String variable, String options) {
    assertThat(sh("env \"$1=$2\" triscan modes", variable, options)).contains("pd120");
  }

  @Test
  void anUpgradeThatKeepsTheDatesGetsItsOwnClassArchive() {
    assertThat(
            sh(
                "cp -a \"$1\" t; export XDG_CACHE_HOME=$PWD/c TRISCAN_CACHE=wait JAVA_HOME=$PWD/j; mkdir -p j/bin; "
                    + "printf '#!/bin/sh\\nexit 1' >j/bin/java; chmod +x j/bin/java; t/bin/triscan || true; "
                    + "printf x | dd of=t/lib/triscan.jar seek=99 bs=1 conv=notrunc status=none; touch -r \"$1\"/lib/triscan.jar t/lib/triscan.jar; "
                    + "t/bin/triscan || true; ls c/triscan",
                home))
        .hasLineCount(2);
  }

  /** The two library jars and what they depend on, as another Maven project gets them. */
  @ParameterizedTest
  @ValueSource(strings = {"-cp", "--add-modules org.triscan.formats,jdk.incubator.vector -p"})
  void theLibraryRunsOnTheClassPathAndTheModulePath(String way) {
    String path =
        "$(ls \"$1\"/{codec,formats}/target/triscan-*[0-9].jar \"$1\"/formats/target/lib/*.jar | paste -sd:)";
    assertThat(
            sh(
                "java "
                    + way
                    + " \""
                    + path
                    + "\" \"$1\"/examples/Send.java \"$1\"/docs/img/card.png robot24 a.wav; "
                    + "java "
                    + way
                    + " \""
                    + path
                    + "\" \"$1\"/examples/Receive.java a.wav; ls . \"$1\"/codec/target",
                Outside.ROOT))
        .contains("robot24.png", "-sources.jar", "-javadoc.jar");
  }

  @Test
  void accentsSurviveTheCLocale() {
    assertThat(
            sh(
                "export LANG=C; unset LC_ALL LC_CTYPE; name=$(printf 'caf\\303\\251 1'); triscan encode --pattern bars --size 96x24 --meta \"title=$name\" -o \"$name.wav\"; triscan header \"$name.wav\""))
        .contains("café 1");
  }

  @Test
  void anInterruptLeavesNoFile() {
    assertThat(
            sh(
                "timeout -s INT 3 triscan encode -m secam --pattern bars --frames 100000 -r 13M -f s8 -o long.s8 || true; ls -A"))
        .isEmpty();
  }

  @Test
  void exitStatusesAreTrueWhateverBecomesOfStandardOutput() {
    assertThat(
            sh(
                """
    short='--pattern bars -m bw8 -r 8k'
    triscan encode $short -o a.wav; triscan encode $short --pattern hues -o b.wav; triscan encode --pattern bars -m ntsc -o tv.wav
    triscan analyze a.wav --against b.wav | true; echo differs ${PIPESTATUS[0]}
    triscan decode tv.wav --json -o v.y4m | true; ls v.y4m
    LANGUAGE=de LC_ALL=C.UTF-8 triscan encode $short -o - >/dev/full || echo full $?
    triscan encode $short -o - | true; echo closed ${PIPESTATUS[0]}
    cat a.wav b.wav | triscan decode - -o /dev/stdout >two; grep -ac IEND two
    """))
        .contains("differs 1", "v.y4m", "full 3", "closed 0")
        .endsWith("2\n");
  }

  @Test
  void anInterruptKeepsWhatALiveInputHasGiven() {
    assertThat(
            sh(
                "triscan encode --pattern bars -m ntsc --frames 12 -f s16 -o tv.s16; mkfifo live; (cat tv.s16; touch sent; exec sleep 60) >live 2>&- & writer=$!; triscan decode live --input-rate 13.5M -o v.y4m & reader=$!; until [ -e sent ]; do sleep 0.1; done; kill $reader; wait $reader || echo status $?; kill $writer; grep -ac FRAME v.y4m"))
        .contains("status 143")
        .endsWith("12\n");
  }

  @Test
  void aNameInALegacyEncodingWorksInABatch() {
    assertThat(
            sh(
                "mkdir in; triscan encode --pattern bars -m bw8 -r 8k -o a.wav; name=$(printf 'caf\\351'); mv a.wav in/$name.wav; triscan decode in -o out/; test -s out/$name.png; triscan decode in/*.wav --json"))
        .contains("bw8");
  }

  @Test
  void aLongRecordingFitsASmallHeap() {
    Outside.needs("sox");
    assertThat(
            sh(
                "triscan encode --pattern testcard -o card.wav; sox -V1 -R -n -r 48000 -b 16 -t wav - synth 1800 whitenoise vol 0.01 | sox -V1 - card.wav -t wav - | JAVA_OPTS=-Xmx128m triscan decode - --json"))
        .hasLineCount(1)
        .contains("\"startSeconds\":1800.0");
  }

  @Test
  void aBatchKeepsNothingOfItsEarlierPictures() {
    assertThat(
            sh(
                "triscan encode --pattern bars -m pd120 -r 8k -o a.wav; mkdir in; for n in $(seq 24); do ln a.wav in/$n.wav; done; JAVA_OPTS=-Xmx112m triscan decode in -j 1 --json"))
        .endsWith("24 done, 0 skipped, 0 failed\n");
  }

  /** Every mode's bytes are pinned, and must not depend on threads, vectors or the JDK. */
  @Test
  void everyModesSignalIsTheSameEverywhere() throws IOException {
    List<String> ways =
        new ArrayList<>(
            List.of(
                "java -Dtriscan.scalar=true -XX:ActiveProcessorCount=1",
                "java -XX:ActiveProcessorCount=4"));
    Stream.of(sh("ls -d /usr/lib/jvm/*2[0-9]*/bin/java 2>/dev/null || true").split("\n", -1))
        .filter(java -> !java.isEmpty())
        .limit(1)
        .forEach(ways::add);
    for (String java : ways) {
      Generated.check(
          "cli/src/test/resources/hashes.txt",
          sh(
              java
                  + " --add-exports java.base/jdk.internal.module=ALL-UNNAMED -cp \"$1:$2\" org.triscan.cli.Hashes",
              home.resolve("lib/triscan.jar"),
              Outside.ROOT.resolve("cli/target/test-classes")));
    }
    assumeTrue(ways.size() > 2, "needs a second, newer JDK in /usr/lib/jvm");
  }

  @Test
  void aStationThatIsRunTwiceHasEveryPictureTwice() {
    assertThat(
            sh(
                    """
    send() { triscan encode -q "$@" -f s16 -o -; head -c 480000 /dev/zero; }
    { send -m robot36 --pattern testcard --meta callsign=N0CALL
      send -m wefax288 --lpm 240 --pattern testcard
      send --pattern bars --meta callsign=DL1ABC/P; } >air.s16
    export SOURCE_DATE_EPOCH=1749291300
    for run in 1 2; do "$1" rx --input-format s16 --input-rate 48k <air.s16 2>said; done
    LC_ALL=C ls rx; grep -c '^<figure' rx/index.html; wc -l <rx/log.json""",
                    home.resolve("examples/station.sh"))
                .lines())
        .containsExactly(
            "2025-06-07-101500-1900-robot36-N0CALL-2.png",
            "2025-06-07-101500-1900-robot36-N0CALL.png",
            "2025-06-07-101543-1900-wefax288-nocall-2.png",
            "2025-06-07-101543-1900-wefax288-nocall.png",
            "2025-06-07-101908-12000-fastfax-DL1ABC_P-2.png",
            "2025-06-07-101908-12000-fastfax-DL1ABC_P.png",
            "index.html",
            "log.json",
            "6",
            "6");
  }

  /** The text of a page's code blocks in one language. */
  private static String blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(Outside.ROOT.resolve(page)))
        .results()
        .map(block -> block.group(1))
        .collect(Collectors.joining());
  }

  @Test
  void theGuidesCommandsRunInOrder() throws IOException {
    Outside.needs("ffmpeg");
    assertThat(sh(blocks("docs/guide.md", "sh") + "ls"))
        .contains(
            "\"repairs\":[\"echoes\"",
            "received rx/",
            "1 of 1 files match",
            "status 1",
            "lines across the picture",
            "best.png",
            "rx.html",
            "tape.mkv",
            "forced.png");
  }

  @Test
  void theLibrarysProgramRunsAsPrinted() throws IOException {
    Files.writeString(folder.resolve("Trip.java"), blocks("DEVELOPERS.md", "java"));
    assertThat(sh("java -cp \"$1\"/lib/triscan.jar Trip.java \"$1\"/docs/img/card.png; ls", home))
        .contains("robot36 at about", "trip.png");
  }
}
