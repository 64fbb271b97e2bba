package org.triscan.cli.run;

import java.util.List;
import org.triscan.formats.Content;
import org.triscan.formats.Input;
import org.triscan.formats.ffx.Ffx;
import org.triscan.formats.picture.PictureReader;
import org.triscan.picture.Rows;
import org.triscan.signal.Dropout;
import org.triscan.signal.Header;

/** A picture with what an .ffx file keeps beside it. */
public record Still(Rows picture, Header header, List<Dropout> dropouts, double pixelAspect) {
  public Still(Rows picture, Header header, List<Dropout> dropouts) {
    this(picture, header, dropouts, 1);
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
