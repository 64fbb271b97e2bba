package org.triscan.formats.audio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.triscan.dsp.Block;
import org.triscan.dsp.Complex;
import org.triscan.dsp.SampleSource;
import org.triscan.dsp.SignalFormat;
import org.triscan.dsp.math.Trig;
import org.triscan.formats.Bytes;
import org.triscan.formats.Input;
import org.triscan.formats.Output;
import org.triscan.tv.sound.Timed;

/**
 * Each file "tones" holds 0.3 s of sines, encoded by ffmpeg: 1000 Hz at ½ on the left, and 500 Hz
 * at ¼ on the right.
 */
class LossyAudioTest {
  private static byte[] tones(String extension) throws IOException {
    try (InputStream in = LossyAudioTest.class.getResourceAsStream("tones." + extension)) {
      return in.readAllBytes();
    }
  }

  /** The amplitude and phase of a sine, over the tenth of a second from 0.1 s. */
  private static Complex sine(float[] samples, double rateHz, double hz) {
    Complex sum = Complex.ZERO;
    for (int i = (int) rateHz / 10; i < rateHz / 5; i++) {
      sum = sum.plus(Complex.unit(0.25 - hz * i / rateHz).times(samples[i]));
    }
    return sum.times(20 / rateHz);
  }

  @ParameterizedTest
  @CsvSource({"ogg, 16000", "opus, 48000"})
  void oggKeepsLevelTimeAndLengthThroughAChain(String extension, int rateHz) throws IOException {
    Input input = Bytes.pipe(tones(extension), tones(extension));
    List<String> said = Bytes.notices(input);
    SampleSource source = OggReader.read(input).samples();
    assertThat(source.format()).isEqualTo(SignalFormat.iq(rateHz));
    Block got = source.readAll();
    assertThat(got.length()).isEqualTo(rateHz * 6 / 10);
    assertThat(sine(got.re(), rateHz, 1000).minus(new Complex(0.5, 0)).abs()).isLessThan(0.025);
    assertThat(sine(got.im(), rateHz, 500).minus(new Complex(0.25, 0)).abs()).isLessThan(0.025);
    assertThat(said).isEmpty();
  }

  @Test
  void lostAndCutPagesAreTold() throws IOException {
    byte[] damaged = tones("opus");
    damaged[damaged.length / 2] ^= 1;
    for (var each :
        Map.of(
                "damaged pages",
                damaged,
                "cut short",
                Arrays.copyOf(tones("opus"), damaged.length / 2))
            .entrySet()) {
      Input input = Bytes.pipe(each.getValue());
      List<String> said = Bytes.notices(input);
      assertThat(OggReader.read(input).samples().readAll().length()).isBetween(2000, 14_400 - 2000);
      assertThat(said).singleElement().asString().contains(each.getKey());
    }
  }

  @Test
  void mp3IsFoundAmongTagsAndJunk() throws IOException {
    byte[] frames = tones("mp3");
    byte[] tag = Bytes.of("ID3", Bytes.hex("040000 00000800"), Arrays.copyOf(frames, 1024));
    Input input = Bytes.pipe(tag, frames, new byte[5000], tag, frames);
    List<String> said = Bytes.notices(input);
    SampleSource source = Mp3Reader.read(input).samples();
    assertThat(source.format()).isEqualTo(SignalFormat.iq(44_100));
    Block got = source.readAll();
    // At 64 kbit/s a frame of 1152 samples takes 209 bytes.
    assertThat(got.length()).isEqualTo(2 * 1152 * Math.round(frames.length / 209f));
    // LAME turns a constant bit rate's input down by 5 %.
    assertThat(sine(got.re(), 44_100, 1000).abs()).isCloseTo(0.95 * 0.5, within(0.005));
    assertThat(sine(got.im(), 44_100, 500).abs()).isCloseTo(0.95 * 0.25, within(0.005));
    assertThat(said).singleElement().asString().contains("not MP3 frames");
  }

  @ParameterizedTest
  @CsvSource({"fffb18c0, 144, 32000, 1152", "fff346c0, 97, 24000, 576", "ffe318c0, 72, 8000, 576"})
  void eachMpegVersionHasItsRatesAndFrameSizes(String head, int bytes, int rateHz, int samples)
      throws IOException {
    byte[] silent = Arrays.copyOf(Bytes.hex(head), bytes);
    SampleSource got = Mp3Reader.read(Bytes.pipe(silent, silent, silent)).samples();
    assertThat(got.format()).isEqualTo(SignalFormat.real(rateHz));
    assertThat(got.readAll().re()).hasSize(3 * samples).containsOnly(0);
  }

  @Test
  void anOpusHeaderGivesItsLayout() {
    Opus.Layout layout =
        Opus.Layout.read(
            Bytes.of("OpusHead", Bytes.hex("01 03 3801 80bb0000 00ff 01 02 01 000201")));
    assertThat(layout)
        .usingRecursiveComparison()
        .isEqualTo(new Opus.Layout(3, 312, -256, 2, 1, new short[] {0, 2, 1}));
    assertThatThrownBy(() -> new Opus.Receiver(Opus.Layout.read(new byte[0])))
        .hasMessageContaining("damaged Opus header");
  }

  @ParameterizedTest
  @CsvSource({"1, 20", "6, 10"})
  void sentSoundKeepsItsChannelAndItsTimeAcrossALostPacket(int channels, int milliseconds)
      throws IOException {
    List<SampleSource> sound = new ArrayList<>();
    for (int channel = 0; channel < channels; channel++) {
      Block samples = Block.allocate(1920, false);
      for (int i = 0; i < 1920; i++) {
        samples.re()[i] = (float) (0.4 * Trig.sin((channel + 3) * i / 80.0));
      }
      sound.add(SampleSource.of(8000, samples));
    }
    List<Timed> packets =
        Stream.generate(new OpusSender(sound))
            .takeWhile(Optional::isPresent)
            .map(Optional::orElseThrow)
            .toList();
    assertThat(packets).hasSize(240 / milliseconds + 1);
    ByteArrayOutputStream wav = new ByteArrayOutputStream();
    OpusTrack track = new OpusTrack(Output.to(wav, ""), channels);
    packets.stream().filter(packet -> packet.seconds() != 0.02).forEach(track::add);
    track.finish();
    assertThat(track.lostSeconds()).isEqualTo(milliseconds / 1000.0);
    List<SampleSource> back = OpusSender.channels(Bytes.pipe(wav.toByteArray()));
    for (int channel = 0; channel < channels; channel++) {
      float[] got = back.get(channel).readAll().re();
      assertThat(got.length).isEqualTo(48 * (240 + milliseconds) - 312);
      assertThat(sine(got, 48_000, 100 * (channel + 3)).minus(new Complex(0.4, 0)).abs())
          .isLessThan(0.03);
    }
  }

  @Test
  void anMp3WithFewerFramesThanItsTagStatesIsCutShort() throws IOException {
    byte[] silent = Arrays.copyOf(Bytes.hex("ffe318c0"), 72);
    byte[] tag =
        Arrays.copyOf(
            Bytes.of(Arrays.copyOf(silent, 13), "Info", Bytes.hex("00000001 00000003")), 72);
    for (int frames : new int[] {1, 3}) {
      Input input = frames == 1 ? Bytes.pipe(tag, silent) : Bytes.pipe(tag, silent, silent, silent);
      List<String> said = Bytes.notices(input);
      Mp3Reader.read(input).samples().readAll();
      assertThat(said).hasSize(frames == 1 ? 1 : 0).allMatch(text -> text.contains("cut short"));
    }
  }
}
