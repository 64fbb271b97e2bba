package org.triscan.cli.run;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.ffx.Ffx;
import org.triscan.formats.picture.PictureReader;
import org.triscan.picture.Rows;
import org.triscan.signal.Dropout;
import org.triscan.signal.Header;
import org.triscan.signal.Mode;

/**
 * A picture with what an .ffx file keeps beside it, and the notes of its reception that a PNG
 * keeps.
 */
public record Still(
    Rows picture,
    Header header,
    List<Dropout> dropouts,
    Optional<Mode> mode,
    Map<String, String> notes) {
  public Still(Rows picture, Header header, List<Dropout> dropouts) {
    this(picture, header, dropouts, Optional.empty(), Map.of());
  }

  public double pixelAspect() {
    return mode.map(Mode::pixelAspect).orElse(1.0);
  }

  public static Still of(Rows picture) {
    return new Still(picture, Header.EMPTY, List.of());
  }

  public static Still read(Input input) {
    if (input.content() != Content.FFX) {
      return of(PictureReader.read(input));
    }
    Ffx file = Ffx.read(input);
    return new Still(file.pixels(), file.header(), file.dropouts());
  }
}
