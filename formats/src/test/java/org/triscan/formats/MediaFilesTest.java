package org.triscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.triscan.Decoder;
import org.triscan.Encoder;
import org.triscan.formats.picture.PictureType;
import org.triscan.picture.Fit;
import org.triscan.picture.Picture;
import org.triscan.signal.Mode;
import org.triscan.signal.Reception;
import org.triscan.sstv.SstvModes;

class MediaFilesTest {
  @Test
  void aGreyPictureTakesItsModesTimeAndComesBackGrey() throws IOException {
    Picture grey = Picture.black(4, 3);
    grey.planes().forEach(plane -> Stream.of(plane).forEach(row -> Arrays.fill(row, 0.4f)));
    Path picture = Bytes.file("in.png", PictureType.PNG.encode(grey));
    Path wav = picture.resolveSibling("sent.wav");
    Mode mode = SstvModes.ALL.stream().min(Comparator.comparingDouble(Mode::seconds)).orElseThrow();
    MediaFiles.encode(new Encoder(mode).rate(8000).fit(Fit.STRETCH), picture, wav);
    assertThat(Files.size(wav) / 16_000.0).isCloseTo(mode.seconds(), within(1.0));

    List<Reception> found = MediaFiles.decode(new Decoder().mode(mode), wav);
    assertThat(found).hasSize(1);
    MediaFiles.writePicture(found.get(0), wav.resolveSibling("out.bmp"));
    assertThat(Files.readAllBytes(wav.resolveSibling("out.bmp"))).startsWith('B', 'M');
    assertThat(
            Picture.copyOf(MediaFiles.readPicture(wav.resolveSibling("out.bmp"))).green()[50][50])
        .isCloseTo(0.4f, within(0.01f));

    assertThatThrownBy(() -> MediaFiles.writePicture(found.get(0), wav))
        .hasMessageContaining("written as .png");
    assertThatThrownBy(() -> MediaFiles.readPicture(wav))
        .hasMessageStartingWith("sent.wav: is a signal");
    assertThatThrownBy(() -> MediaFiles.decode(new Decoder(), picture))
        .hasMessageStartingWith("in.png: is a picture");
  }
}
